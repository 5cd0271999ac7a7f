#include "dispersion.h"

#include "glooo/dsp/units.h"
#include "glooo/spatial/scene.h"

enum {
    BATCH_LIMIT = 256
};

static const float TABLE_TOP_HZ = 20000.0F;
/* Smaller shares are left out, which keeps a partial to three or four ports. */
static const double LEAST_WEIGHT = 0.002;

/* Gaussians fitted to the Bark filters: von Coler 2021, table 8.1. */
static const double CENTRES_HZ[BAND_COUNT] = {
    64.74,   154.00,  252.43,  351.67,  456.65,  571.52,  701.70,   846.65,
    1001.19, 1176.94, 1377.03, 1601.34, 1864.25, 2162.93, 2512.97,  2928.98,
    3430.00, 4056.67, 4858.75, 5860.00, 7060.14, 8612.18, 10758.04, 13728.25,
};
static const double WIDTHS_HZ[BAND_COUNT] = {
    56.56,  68.57,  69.20,  69.51,  76.41,  83.44,   97.34,   103.34,
    111.50, 132.31, 146.06, 168.64, 193.60, 221.26,  264.48,  313.10,
    382.49, 486.54, 625.11, 763.49, 901.65, 1244.75, 1719.19, 2378.65,
};

typedef struct {
    size_t count;
    Tone tones[BATCH_LIMIT];
} Batch;

static void normalise(double weights[BAND_COUNT]) {
    double sum = 0.0;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        sum += weights[band];
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        weights[band] /= sum;
    }
}

void dispersion_init(Dispersion *dispersion, size_t group_count) {
    for (size_t point = 0; point < BARK_TABLE_POINTS; point++) {
        const double hz = TABLE_TOP_HZ * pow((double)point / (BARK_TABLE_POINTS - 1), 2.0);
        double weights[BAND_COUNT];
        for (size_t band = 0; band < BAND_COUNT; band++) {
            weights[band] = exp(-pow((hz - CENTRES_HZ[band]) / WIDTHS_HZ[band], 2.0));
        }
        normalise(weights);
        for (size_t band = 0; band < BAND_COUNT; band++) {
            weights[band] = weights[band] < LEAST_WEIGHT ? 0.0 : weights[band];
        }
        normalise(weights);
        for (size_t band = 0; band < BAND_COUNT; band++) {
            dispersion->bark_weights[point][bark_port(band, group_count)] += (float)weights[band];
        }
    }
}

static void step_share(Smoother *smoother, float shares[2], bool chosen, float speed) {
    const float before = smoother->value;
    shares[1] = smoother_step(smoother, chosen ? 1.0F : 0.0F, speed);
    shares[0] = speed < 1.0F ? before : shares[1];
}

void dispersion_step(Dispersion *dispersion, const Stage *stage, bool silent) {
    const DispersionMode mode = panel_choice(&stage->panel, CONTROL_DISP_MODE);
    const float speed = silent ? 1.0F : stage->level_speed;
    step_share(&dispersion->bark, dispersion->bark_shares, mode == DISPERSION_BARK, speed);
    step_share(&dispersion->uniform, dispersion->uniform_shares, mode == DISPERSION_UNIFORM, speed);
}

static void flush(Batch *batch, const Stage *stage) {
    stage->kernels->add_tones(batch->tones, batch->count, stage->frame_length);
    batch->count = 0;
}

static inline void send(Batch *batch, const Tone *tone, float first_share, float last_share,
                        Bus *bus, size_t port) {
    const float first = first_share * tone->amplitude[0];
    const float last = last_share * tone->amplitude[1];
    if (first > 0.0F || last > 0.0F) {
        batch->tones[batch->count++] = (Tone){bus_open(bus, port),
                                              tone->phase,
                                              {first, last},
                                              {tone->frequency[0], tone->frequency[1]}};
    }
}

static void send_to_bands(Batch *batch, const Dispersion *dispersion, const Stage *stage,
                          const Tone *tone, Bus *bus) {
    float shares[2][BAND_COUNT];
    for (size_t end = 0; end < 2; end++) {
        const float root =
            sqrtf(tone->frequency[end] * (float)stage->settings.rate_hz / TABLE_TOP_HZ);
        const TablePlace place = table_place(root * (BARK_TABLE_POINTS - 1), BARK_TABLE_POINTS);
        for (size_t port = 0; port < BAND_COUNT; port++) {
            shares[end][port] = dispersion->bark_shares[end] *
                                mix(dispersion->bark_weights[place.index][port],
                                    dispersion->bark_weights[place.index + 1][port], place.share);
        }
    }
    for (size_t port = 0; port < BAND_COUNT; port++) {
        send(batch, tone, shares[0][port], shares[1][port], bus, port);
    }
}

void dispersion_play(const Dispersion *dispersion, const Stage *stage, const Tone *tones,
                     size_t count, Bus *bus) {
    const EngineSettings *const settings = &stage->settings;
    const float *const bark = dispersion->bark_shares;
    Batch batch;
    batch.count = 0;
    for (size_t k = 0; k < count; k++) {
        if (batch.count + BAND_COUNT + 1 > BATCH_LIMIT) {
            flush(&batch, stage);
        }
        const size_t group = smaller(settings->group_of_partial[k], settings->group_count - 1);
        send(&batch, &tones[k], 1.0F - bark[0], 1.0F - bark[1], bus, group);
        if (bark[0] > 0.0F || bark[1] > 0.0F) {
            send_to_bands(&batch, dispersion, stage, &tones[k], bus);
        }
    }
    flush(&batch, stage);
}

void dispersion_finish(const Dispersion *dispersion, const Stage *stage, Bus *bus) {
    const float *const uniform = dispersion->uniform_shares;
    if (uniform[0] == 0.0F && uniform[1] == 0.0F) {
        return;
    }
    const size_t port_count = engine_component_port_count(&stage->settings);
    const float *ports[SOURCE_LIMIT];
    float gains[SOURCE_LIMIT];
    for (size_t port = 0; port < port_count; port++) {
        ports[port] = bus_open(bus, port);
        gains[port] = 1.0F / (float)port_count;
    }
    float even[FRAME_LIMIT];
    stage->kernels->mix_down(&(Mix){port_count, ports, gains, gains}, even, bus->length);

    const float from[] = {1.0F - uniform[0], uniform[0]};
    const float to[] = {1.0F - uniform[1], uniform[1]};
    for (size_t port = 0; port < port_count; port++) {
        const float *const inputs[] = {ports[port], even};
        stage->kernels->mix_down(&(Mix){2, inputs, from, to}, bus_open(bus, port), bus->length);
    }
}
