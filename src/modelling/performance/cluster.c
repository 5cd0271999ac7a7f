#include "modelling/performance/cluster.h"

#include "dsp/curves.h"
#include "dsp/linear_solve.h"

#include <math.h>

static const float REACH = 2.0F; /* standard deviations, beyond which a plane is level */
static const double LEAST_ROWS = 0.5;
static const float NEGLIGIBLE = -9.0F;

/* The normal equations of weighted least squares. */
typedef struct {
    size_t count;
    double left[TERM_LIMIT * TERM_LIMIT];
    double right[TERM_LIMIT * CWM_OUTPUT_LIMIT];
} Equations;

static size_t terms_at(const Cluster *cluster, const float *inputs, float terms[TERM_LIMIT]) {
    size_t count = 0;
    terms[count++] = 1.0F;
    for (size_t i = 0; i < cluster->input_count; i++) {
        const float reach = REACH * cluster->deviations[i];
        terms[count++] = clamp(inputs[i] - cluster->centre[i], -reach, reach);
    }
    return count;
}

static void place(Cluster *cluster, const CwmData *data, float least_deviation,
                  const float *weights, double total) {
    cluster->log_height = (float)log(total / (double)data->row_count);
    for (size_t i = 0; i < data->input_count; i++) {
        double sum = 0.0;
        double squares = 0.0;
        for (size_t row = 0; row < data->row_count; row++) {
            const double value = data->inputs[row * data->input_count + i];
            sum += weights[row] * value;
            squares += weights[row] * value * value;
        }
        const double mean = sum / total;
        cluster->centre[i] = (float)mean;
        cluster->deviations[i] =
            hypotf((float)sqrt(fmax(squares / total - mean * mean, 0.0)), least_deviation);
        cluster->log_height -= logf(cluster->deviations[i]);
    }
}

static void add_row(Equations *equations, const Cluster *cluster, const CwmData *data, size_t row,
                    double weight) {
    const float *const outputs = &data->outputs[row * data->output_count];
    float terms[TERM_LIMIT];
    equations->count = terms_at(cluster, &data->inputs[row * data->input_count], terms);
    for (size_t i = 0; i < equations->count; i++) {
        const double factor = weight * terms[i];
        for (size_t j = 0; j < equations->count; j++) {
            equations->left[i * TERM_LIMIT + j] += factor * terms[j];
        }
        for (size_t o = 0; o < data->output_count; o++) {
            equations->right[i * CWM_OUTPUT_LIMIT + o] += factor * outputs[o];
        }
    }
}

/* The ridge has made the matrix positive definite. */
static void solve(Equations *equations, Cluster *cluster) {
    linear_solve((Matrix){equations->left, TERM_LIMIT},
                 (Matrix){equations->right, CWM_OUTPUT_LIMIT}, equations->count,
                 cluster->output_count);
    for (size_t i = 0; i < equations->count; i++) {
        for (size_t o = 0; o < cluster->output_count; o++) {
            cluster->coefficients[i][o] = (float)equations->right[i * CWM_OUTPUT_LIMIT + o];
        }
    }
}

void cluster_fit(Cluster *cluster, const CwmData *data, const CwmSettings *settings,
                 const float *weights) {
    double total = 0.0;
    for (size_t row = 0; row < data->row_count; row++) {
        total += weights[row];
    }
    if (total < LEAST_ROWS) {
        cluster->log_height = -INFINITY;
        return;
    }
    cluster->input_count = data->input_count;
    cluster->output_count = data->output_count;
    place(cluster, data, settings->least_deviation, weights, total);
    Equations equations = {0};
    for (size_t row = 0; row < data->row_count; row++) {
        if (weights[row] > 0.0F) {
            add_row(&equations, cluster, data, row, weights[row] / total);
        }
    }
    for (size_t i = 1; i < equations.count; i++) {
        equations.left[i * TERM_LIMIT + i] += (double)settings->ridge * settings->ridge;
    }
    solve(&equations, cluster);
}

float cluster_log_weight(const Cluster *cluster, const float *inputs) {
    float squares = 0.0F;
    for (size_t i = 0; i < cluster->input_count; i++) {
        const float distance = (inputs[i] - cluster->centre[i]) / cluster->deviations[i];
        squares += distance * distance;
    }
    return cluster->log_height - 0.5F * squares;
}

void cluster_add(const Cluster *cluster, const float *inputs, float share, float *outputs) {
    float terms[TERM_LIMIT];
    const size_t count = terms_at(cluster, inputs, terms);
    for (size_t i = 0; i < count; i++) {
        const float factor = share * terms[i];
        for (size_t o = 0; o < cluster->output_count; o++) {
            outputs[o] += factor * cluster->coefficients[i][o];
        }
    }
}

float cluster_misfit(const Cluster *cluster, const CwmData *data, size_t row) {
    float misses[CWM_OUTPUT_LIMIT];
    memcpy(misses, &data->outputs[row * data->output_count], data->output_count * sizeof *misses);
    cluster_add(cluster, &data->inputs[row * data->input_count], -1.0F, misses);
    return squares_of(misses, data->output_count) / (float)data->output_count;
}

void shares_from_logs(float *values, size_t count) {
    float top = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        top = at_least(top, values[i]);
    }
    float sum = 1e-30F;
    for (size_t i = 0; i < count; i++) {
        values[i] = values[i] - top > NEGLIGIBLE ? expf(values[i] - top) : 0.0F;
        sum += values[i];
    }
    for (size_t i = 0; i < count; i++) {
        values[i] /= sum;
    }
}
