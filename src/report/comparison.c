#include "report/comparison.h"

#include "base/memory.h"
#include "dsp/order.h"

#include <math.h>
#include <stdlib.h>

const CriterionSpec CRITERIA[CRITERION_COUNT] = {
    [CRITERION_TUNING] = {"tuning", "tuning_cents", "cents", "the error in pitch", false},
    [CRITERION_PARTIALS] = {"partials", "partials_db", "dB",
                            "the error in the levels of the partials", false},
    [CRITERION_NOISE] = {"noise", "noise_db", "dB", "the error in the noise between the partials",
                         false},
    [CRITERION_MOVEMENT] = {"movement", "movement_ratio", "times",
                            "how much the partials fluctuate; 1 is as recorded", true},
    [CRITERION_ATTACK] = {"attack", "attack_db", "dB", "the error in the spectrum at the start",
                          false},
    [CRITERION_DECAY] = {"decay", "decay_ratio", "times", "how long a note rings; 1 is as recorded",
                         true},
};

static float badness(const ComparedNote *note, Criterion criterion) {
    const float value = note->values[criterion];
    return CRITERIA[criterion].is_ratio ? fabsf(logf(value)) : value;
}

static void rank(Verdict *verdict, const ComparedNote *note, Criterion criterion) {
    for (size_t i = 0; i < verdict->worst_count; i++) {
        if (badness(note, criterion) > badness(verdict->worst[i], criterion)) {
            const ComparedNote *const displaced = verdict->worst[i];
            verdict->worst[i] = note;
            note = displaced;
        }
    }
    if (verdict->worst_count < WORST_NOTE_COUNT) {
        verdict->worst[verdict->worst_count++] = note;
    }
}

static Verdict judge(const Comparison *comparison, Criterion criterion, float *scratch) {
    Verdict verdict = {0};
    size_t count = 0;
    for (size_t i = 0; i < comparison->note_count; i++) {
        const ComparedNote *const note = &comparison->notes[i];
        if (note->reason == NULL && !isnan(note->values[criterion])) {
            scratch[count++] = note->values[criterion];
            rank(&verdict, note, criterion);
        }
    }
    verdict.median = count > 0 ? median_in_place(scratch, count) : NAN;
    return verdict;
}

bool comparison_conclude(Comparison *comparison, Error *error) {
    float *const scratch = memory_new(comparison->note_count, sizeof *scratch, error);
    if (scratch == NULL) {
        return false;
    }
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        comparison->verdicts[criterion] = judge(comparison, criterion, scratch);
    }
    free(scratch);
    comparison->compared_count = comparison->in_model_count = 0;
    for (size_t i = 0; i < comparison->note_count; i++) {
        const ComparedNote *const note = &comparison->notes[i];
        comparison->compared_count += note->reason == NULL;
        comparison->in_model_count += note->reason == NULL && note->is_in_model;
    }
    return true;
}

void comparison_clear(Comparison *comparison) {
    for (size_t i = 0; i < comparison->note_count; i++) {
        free(comparison->notes[i].file);
        free(comparison->notes[i].reason);
    }
    free(comparison->notes);
    *comparison = (Comparison){0};
}
