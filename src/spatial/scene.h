/* The virtual source: where each component port sounds from. Nothing here allocates. */
#ifndef GLOOO_SPATIAL_SCENE_H
#define GLOOO_SPATIAL_SCENE_H

#include "base/limits.h"
#include "control/event.h"
#include "dsp/bark.h"

/* Of one instrument: the partial groups, then the noise groups. */
enum {
    SOURCE_LIMIT = PARTIAL_LIMIT + BAND_COUNT
};

/* How many component ports one instrument has. */
typedef struct {
    uint32_t partial_groups; /* 1 to PARTIAL_LIMIT */
    uint32_t noise_groups;   /* 1 to BAND_COUNT */
} PortCounts;

static inline size_t port_count(PortCounts counts) {
    return (size_t)counts.partial_groups + counts.noise_groups;
}

/* Of length 1, with AmbiX's axes. */
typedef struct {
    float front;
    float left;
    float up;
} Direction;

typedef struct {
    float azimuth_deg; /* positive to the left */
    float elevation_deg;
    float distance_m;
    float spread;
    SourceShape shape;
    DispersionMode dispersion;
} Scene;

/* From the values of all controls, by ControlId. */
Scene scene_from_controls(const float values[CONTROL_COUNT]);

bool scene_equals(const Scene *a, const Scene *b);

/* A port's place within the shape, in radians: a turn about the vertical axis, and then a step
 * sideways and upwards. Places can be interpolated, which morphs one shape into another. */
typedef struct {
    float turn;
    float left;
    float up;
} Offset;

void scene_offsets(const Scene *scene, PortCounts counts, Offset offsets[SOURCE_LIMIT]);

Direction scene_direction(float azimuth_deg, float elevation_deg, Offset offset);

/* scene_direction in two halves, for many ports or many frames: the sines and cosines of the
 * source and of each offset are found once, and combining them takes only a few products. */
typedef struct {
    float cosine;
    float sine;
} Rotation;

typedef struct {
    Rotation azimuth;
    Rotation elevation;
} Heading;

typedef struct {
    Rotation turn;
    Direction step; /* from straight ahead */
} ResolvedOffset;

Heading scene_heading(float azimuth_deg, float elevation_deg);
ResolvedOffset scene_resolve_offset(Offset offset);

static inline Direction scene_combine(Heading heading, ResolvedOffset offset) {
    const Rotation tilt = heading.elevation;
    const Rotation turn = {
        heading.azimuth.cosine * offset.turn.cosine - heading.azimuth.sine * offset.turn.sine,
        heading.azimuth.sine * offset.turn.cosine + heading.azimuth.cosine * offset.turn.sine,
    };
    const float level = offset.step.front * tilt.cosine - offset.step.up * tilt.sine;
    return (Direction){
        .front = level * turn.cosine - offset.step.left * turn.sine,
        .left = level * turn.sine + offset.step.left * turn.cosine,
        .up = offset.step.front * tilt.sine + offset.step.up * tilt.cosine,
    };
}

/* Offsets and directions at once, for each port. All lie at the scene's distance. */
void scene_directions(const Scene *scene, PortCounts counts, Direction directions[SOURCE_LIMIT]);

/* The group that a Bark band falls into: its noise, and in bark mode its partials. */
static inline size_t bark_port(size_t band, size_t group_count) {
    return group_count >= BAND_COUNT ? band : band * group_count / BAND_COUNT;
}

#endif
