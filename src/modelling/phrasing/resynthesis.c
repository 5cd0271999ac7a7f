#include "modelling/phrasing/resynthesis.h"

#include "base/memory.h"
#include "cli/tasks.h"
#include "dsp/units.h"
#include "engine/mono.h"
#include "model/mix/packed.h"
#include "modelling/phrasing/note_figures.h"

#include <stdlib.h>

enum {
    RATE_HZ = 16000,
    FEWEST_PASSAGES = 10,
    MOST_PASSAGES = 20,
    REPEATS = 12, /* of each played note; more would be surer than the playing itself */
    PASSAGE_NOTES = 32,
    ROUNDS = 5,
};

static const double DIP_LAG_S = 0.04; /* a player dips before a note, and the engine only after */
static const double REST_S = 0.25;
static const double LONGEST_NOTE_S = 3.0;
static const float LARGEST_STEP = 0.8F; /* of a logarithm in one round */
/* Above the measured mean. A figure that needs more stands in for what the engine cannot do. */
static const float LARGEST_RISE = 1.0F;
static const float LARGEST_RISE_DB = 6.0F;
static const float NEARLY = 0.9F;
static const float WIDEST = 1.5F; /* of a standard deviation, over the measured one */

/* How far a figure moves for what its measurement misses. Those at 0 stay as measured. */
static const float GAINS[FIGURE_COUNT] = {
    [FIGURE_DIP] = 1.0F,          [FIGURE_JOIN] = 0.8F,          [FIGURE_JOIN_NOISE] = 0.8F,
    [FIGURE_STEP] = 1.0F,         [FIGURE_RISE] = 1.0F,          [FIGURE_SWELL] = 1.2F,
    [FIGURE_SCOOP] = 1.7F,        [FIGURE_WANDER] = 1.1F,        [FIGURE_VIBRATO] = 1.3F,
    [FIGURE_VIBRATO_RATE] = 1.0F, [FIGURE_VIBRATO_DELAY] = 1.0F, [FIGURE_DEPTH_WAVER] = 1.5F,
    [FIGURE_RATE_WAVER] = 0.7F,   [FIGURE_SHIMMER] = 1.5F,
};

typedef struct {
    const Model *model;
    NoteTable played;
    float transposition;
    size_t passage_count;
    NoteFigures rows[MOST_PASSAGES * PASSAGE_NOTES];
} Resynthesis;

/* The passages lie evenly over the performance, and go round a short one. Returns the length. */
static double plan_passage(const Resynthesis *job, size_t passage,
                           PhraseNote notes[PASSAGE_NOTES]) {
    double time_s = 0.0;
    for (size_t i = 0; i < PASSAGE_NOTES; i++) {
        const PhraseNote *const played =
            &job->played
                 .rows[(passage * job->played.count / job->passage_count + i) % job->played.count]
                 .note;
        const bool is_joined = played->is_joined && i > 0;
        const double start_s = time_s + (is_joined ? 0.0 : REST_S);
        time_s = start_s + fmin(played->end_s - played->start_s, LONGEST_NOTE_S);
        notes[i] =
            (PhraseNote){start_s, time_s, clamp(played->pitch + job->transposition, 24.0F, 100.0F),
                         is_joined, DIP_LAG_S};
    }
    return time_s + REST_S;
}

static bool play_passage(void *context, size_t passage, Error *error) {
    Resynthesis *const job = context;
    PhraseNote notes[PASSAGE_NOTES];
    const size_t length = (size_t)(plan_passage(job, passage, notes) * RATE_HZ);
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = RATE_HZ;
    settings.voice_count = 2;
    settings.instruments[0].counts = MONO_PORTS;
    settings.seed = passage;
    Recording take = {memory_new(length, sizeof(float), error), length, RATE_HZ};
    Engine *const engine = take.samples != NULL ? engine_new(job->model, &settings, error) : NULL;
    size_t done = 0;
    for (const PhraseNote *note = notes; engine != NULL && note < notes + PASSAGE_NOTES; note++) {
        const size_t start = (size_t)(note->start_s * RATE_HZ);
        engine_render_mono(engine, take.samples, done, start);
        engine_apply(engine,
                     &(Event){CONTROL_NOTE, 0, .values = {note->pitch, 127.0F * USUAL_INTENSITY}});
        done = (size_t)(note->end_s * RATE_HZ);
        engine_render_mono(engine, take.samples, start, done);
        engine_apply(engine, &(Event){CONTROL_NOTE, 0, .values = {note->pitch, 0.0F}});
    }
    const bool ok =
        engine != NULL && note_figures_measure(&take, notes, PASSAGE_NOTES, false,
                                               &job->rows[passage * PASSAGE_NOTES], error);
    engine_free(engine);
    recording_free(&take);
    return ok;
}

/* Short notes show little of a vibrato's delay. It may grow until the depth cannot make up for it.
 */
static float highest_mean(const Phrasing *phrasing, const Phrasing *measured, Figure figure) {
    if (figure == FIGURE_VIBRATO_DELAY) {
        const float depth_rise = phrasing->means[FIGURE_VIBRATO] - measured->means[FIGURE_VIBRATO];
        return phrasing->means[figure] + (NEARLY * LARGEST_RISE - depth_rise);
    }
    return measured->means[figure] +
           (FIGURE_SPECS[figure].is_logarithmic ? LARGEST_RISE : LARGEST_RISE_DB);
}

/* Draws spread evenly to both sides. So a few notes without vibrato must not widen them, or others
 * would get more than the player ever gave. */
static float missing_variance(FigureSummary wanted, FigureSummary found) {
    return at_most(powf(wanted.deviation, 2.0F) - powf(found.deviation, 2.0F),
                   powf(wanted.upper_deviation, 2.0F) - powf(found.upper_deviation, 2.0F));
}

/* The engine's own chance dilutes the common cause, so that takes the larger share of what is
 * drawn. */
static void correct_figure(Phrasing *phrasing, const Phrasing *measured, Figure figure,
                           FigureSummary wanted, FigureSummary found) {
    const FigureSpec *const spec = &FIGURE_SPECS[figure];
    const float miss = GAINS[figure] * (wanted.median - found.median);
    const float step = spec->is_logarithmic ? clamp(miss, -LARGEST_STEP, LARGEST_STEP) : miss;
    const float mean =
        at_most(phrasing->means[figure] + step, highest_mean(phrasing, measured, figure));
    phrasing->means[figure] = spec->is_logarithmic
                                  ? clamp(mean, logf(at_least(spec->min, 1e-3F)), logf(spec->max))
                                  : clamp(mean, spec->min, spec->max);
    const float variance =
        powf(phrasing->deviations[figure], 2.0F) + missing_variance(wanted, found);
    const float common = measured->loadings[figure] * measured->deviations[figure];
    const float deviation = clamp(sqrtf(at_least(variance, 0.0F)), 0.5F * fabsf(common),
                                  at_most(WIDEST * wanted.deviation, figure_widest(figure)));
    phrasing->deviations[figure] = deviation;
    phrasing->loadings[figure] = clamp(common / at_least(deviation, 1e-3F), -1.0F, 1.0F);
}

bool resynthesis_correct(Model *model, NoteTable played, float transposition, size_t thread_count,
                         const Log *log, Error *error) {
    Resynthesis *const job = memory_new(1, sizeof *job, error);
    float *const scratch = memory_new(played.count + COUNT_OF(job->rows), sizeof(float), error);
    bool ok = job != NULL && scratch != NULL && model_pack(model, error);
    if (ok) {
        job->model = model;
        job->played = played;
        job->transposition = transposition;
        job->passage_count =
            smaller(larger(REPEATS * played.count / PASSAGE_NOTES, FEWEST_PASSAGES), MOST_PASSAGES);
    }
    const Phrasing measured = model->phrasing;
    for (size_t round = 0; ok && round < ROUNDS; round++) {
        ok = tasks_run((Tasks){"phrasing", play_passage, job, job->passage_count}, thread_count,
                       log, error);
        for (Figure figure = 0; ok && figure < FIGURE_COUNT; figure++) {
            const FigureSummary wanted = figure_summarise(played, figure, scratch);
            const FigureSummary found = figure_summarise(
                (NoteTable){job->rows, job->passage_count * PASSAGE_NOTES}, figure, scratch);
            if (GAINS[figure] > 0.0F && wanted.count >= FEWEST_NOTES &&
                found.count >= FEWEST_NOTES) {
                correct_figure(&model->phrasing, &measured, figure, wanted, found);
            }
        }
    }
    free(scratch);
    free(job);
    return ok;
}
