/* An instrument in memory: the statistics of its sounds, placed by pitch and dynamic layer. */
#ifndef GLOOO_MODEL_MODEL_H
#define GLOOO_MODEL_MODEL_H

#include "model/phrasing.h"
#include "model/sound.h"

#define DEFAULT_GLISS_DURATION_S 0.15F
#define DEFAULT_GLISS_GAMMA 1.0F
#define DEFAULT_VIBRATO_HZ 5.5F
#define DEFAULT_LEGATO_S 0.06F

/* What stays in place when a sound is played at another pitch. */
typedef enum {
    INTERPOLATION_BY_PARTIAL,   /* each partial's amplitude */
    INTERPOLATION_BY_FREQUENCY, /* the body's resonances */
} Interpolation;

/* Standard deviations from one attack of a note to the next. */
typedef struct {
    float time;        /* of the natural logarithm of its length */
    float level_db;    /* of the whole */
    float partials_db; /* of each partial against the whole */
    float noise_db;
    float contour; /* of the pitch contour's size, as a share of it */
} Variation;

typedef struct {
    char *name;
    char *credit;   /* may be empty, never NULL */
    char *settings; /* how it was analysed, as "key=value" lines; may be empty, never NULL */
    float gain;     /* applied to every level when playing */
    float gliss_duration_s;
    float gliss_gamma;
    float legato_s;
    Variation variation;
    Phrasing phrasing;
    Interpolation interpolation;
    uint32_t layer_count;                 /* every layer has at least one sound */
    float layer_intensities[LAYER_LIMIT]; /* rising, above 0 and at most 1 */
    uint32_t sound_count;
    Sound *sounds;              /* by layer, then by strictly rising pitch */
    void *pool;                 /* of a model that was loaded, else NULL */
    struct PackedSound *packed; /* what its sounds point to, or NULL */
    _Atomic uint32_t sharers;   /* owners beside the first */
} Model;

/* A model of `sound_count` zeroed sounds in one layer, with gain 1 and the default transitions. */
MUST_CHECK Model *model_new(const char *name, const char *credit, const char *settings,
                            uint32_t sound_count, Error *error);

/* Gives the model one more owner. Each frees it, on any thread but the audio one. */
Model *model_share(Model *model);
void model_free(Model *model);

/* Drops what the tables hold beyond what is played, which is three quarters of a file. */
void model_simplify(Model *model);

/* How many sounds have trajectories, and how many a learned brightness. */
uint32_t model_replay_count(const Model *model);
uint32_t model_brightness_count(const Model *model);

#endif
