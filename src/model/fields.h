/* The real numbers of a model: their order in the file and their ranges. Encoding, decoding and
 * checking all follow these lists.
 *
 * To add a float or an array of floats: add the member, add a row whose `since` is the new
 * MODEL_FORMAT_VERSION, and give it a value in sound_init or model_new unless that is 0. */
#ifndef GLOOO_MODEL_FIELDS_H
#define GLOOO_MODEL_FIELDS_H

#include <stddef.h>
#include <stdint.h>

#define SOUND_PITCH_MIN 1.0F
#define SOUND_PITCH_MAX 140.0F
#define RELEASE_LAMBDA_MAX 1000.0F
#define LEVEL_QUANTILE_MAX 100.0F
#define ATTACK_CENTS_MAX 400.0F /* to either side */
#define ATTACK_FLUCTUATION_MAX 8.0F
#define ATTACK_SPEED_MAX 4.0F
#define RISE_MAX 10.0F
#define FIGURE_MEAN_MAX 30.0F /* to either side, as is the next */
#define FIGURE_SLOPE_MAX 10.0F
#define FIGURE_DEVIATION_MAX 10.0F
#define OFFSET_MAX_DB 4.5F /* of a note from the level that is asked for, to either side */
#define TAPER_MAX_DB 6.0F
#define PULSE_DEPTH_MAX 1.2F
#define AIR_MAX 4.0F

typedef struct {
    const char *name; /* NULL ends a list */
    size_t offset;    /* of the first float in its struct */
    size_t count;
    float min;
    float max;
    uint32_t since; /* the first format version that stores it */
    float fallback; /* its value in a model of an earlier version */
} Field;

extern const Field MODEL_FIELDS[];
extern const Field SOUND_FIELDS[];
extern const Field COMPONENT_FIELDS[];
extern const Field PARTIAL_FIELDS[];

/* The uses of Statistics. The lists differ in their ranges only. */
extern const Field LEVEL_FIELDS[];
extern const Field RATIO_FIELDS[];
extern const Field MODE_FIELDS[]; /* the ratio of a struck sound */

void field_set_fallback(void *record, const Field *field);

#endif
