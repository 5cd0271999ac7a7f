/* How far a model lies from recordings; docs/internals/evaluation.md defines the criteria. */
#ifndef GLOOO_REPORT_COMPARISON_H
#define GLOOO_REPORT_COMPARISON_H

#include "base/error.h"

typedef enum {
    CRITERION_TUNING,
    CRITERION_PARTIALS,
    CRITERION_NOISE,
    CRITERION_MOVEMENT,
    CRITERION_ATTACK,
    CRITERION_DECAY,
    CRITERION_COUNT,
} Criterion;

enum {
    WORST_NOTE_COUNT = 3
};

typedef struct {
    const char *name;
    const char *key; /* in JSON */
    const char *unit;
    const char *meaning;
    bool is_ratio; /* the model's over the recording's, and best at 1; else best at 0 */
} CriterionSpec;

extern const CriterionSpec CRITERIA[CRITERION_COUNT];

typedef struct {
    char *file;
    char *reason; /* why it was passed over; NULL if it was compared and the rest is set */
    float pitch;
    float intensity;
    bool is_in_model;              /* a sound has its name and pitch */
    float values[CRITERION_COUNT]; /* NAN for what the note does not show */
} ComparedNote;

typedef struct {
    float median; /* NAN if no note shows it */
    size_t worst_count;
    const ComparedNote *worst[WORST_NOTE_COUNT]; /* the worst first */
} Verdict;

typedef struct {
    const char *library_path;
    size_t note_count;
    ComparedNote *notes;
    size_t compared_count;
    size_t in_model_count; /* of those */
    Verdict verdicts[CRITERION_COUNT];
} Comparison;

/* Sets the verdicts and the counts from the notes. */
MUST_CHECK bool comparison_conclude(Comparison *comparison, Error *error);

/* Also for a zeroed one. */
void comparison_clear(Comparison *comparison);

#endif
