/* The first partial holds the centre. The others come in pairs on opposite sides of it, so that
 * neighbours of like strength balance, and the first, strongest pairs stay near it. The rest follow
 * a low-discrepancy sequence: however few partials a high note has, they cover the shape evenly. */
#include "spatial/scene.h"

#include "base/memory.h"

#include <math.h>

enum {
    FIRST_NOISE_PLACE = PARTIAL_LIMIT + 1 /* odd, so the bands pair up too */
};

/* Roberts's R2 sequence, from the plastic number. */
static const double REACH_STEP = 0.7548776662466927;
static const double BEARING_STEP = 0.5698402909980532;
static const double GOLDEN_STEP = 0.6180339887498949; /* the most even one along a line */
static const float FIRST_REACHES[] = {0.02F, 0.07F, 0.18F, 0.4F};
static const float RADIANS_PER_DEGREE = (float)(M_PI / 180.0);

Scene scene_from_controls(const float values[CONTROL_COUNT]) {
    return (Scene){
        .azimuth_deg = values[CONTROL_AZIMUTH],
        .elevation_deg = values[CONTROL_ELEVATION],
        .distance_m = values[CONTROL_DISTANCE],
        .spread = values[CONTROL_SPREAD],
        .shape = (SourceShape)values[CONTROL_SHAPE],
        .dispersion = (DispersionMode)values[CONTROL_DISP_MODE],
    };
}

bool scene_equals(const Scene *a, const Scene *b) {
    return a->azimuth_deg == b->azimuth_deg && a->elevation_deg == b->elevation_deg &&
           a->distance_m == b->distance_m && a->spread == b->spread && a->shape == b->shape &&
           a->dispersion == b->dispersion;
}

static float fraction(double value) {
    return (float)(value - floor(value));
}

static Offset offset_of(const Scene *scene, size_t place) {
    if (place == 0) {
        return (Offset){0};
    }
    const size_t pair = (place - 1) / 2;
    const double step = scene->shape == SHAPE_SPHERE ? REACH_STEP : GOLDEN_STEP;
    /* The share of the shape that lies nearer to the centre. */
    const float reach =
        pair < COUNT_OF(FIRST_REACHES) ? FIRST_REACHES[pair] : fraction(0.5 + step * (double)pair);
    /* The stronger of each pair changes sides. */
    const float side = (place + pair) % 2 == 1 ? 1.0F : -1.0F;
    const float width = (float)M_PI * scene->spread;
    if (scene->shape == SHAPE_RING) {
        return (Offset){.turn = side * reach * width};
    }
    if (scene->shape == SHAPE_COLUMN) {
        return (Offset){.up = side * reach * 0.5F * width};
    }
    const float angle = 2.0F * asinf(sqrtf(reach) * sinf(0.5F * width)); /* even in area */
    const float bearing = (float)M_PI * (fraction(0.5 + BEARING_STEP * (double)pair) - 0.5F);
    return (Offset){.left = side * angle * cosf(bearing), .up = side * angle * sinf(bearing)};
}

void scene_offsets(const Scene *scene, PortCounts counts, Offset offsets[SOURCE_LIMIT]) {
    for (size_t group = 0; group < counts.partial_groups; group++) {
        offsets[group] = offset_of(scene, group);
    }
    for (size_t group = 0; group < counts.noise_groups; group++) {
        const size_t middle_band = (2 * group + 1) * (BAND_COUNT / 2) / counts.noise_groups;
        offsets[counts.partial_groups + group] =
            scene->dispersion == DISPERSION_BARK
                ? offsets[bark_port(middle_band, counts.partial_groups)]
                : offset_of(scene, FIRST_NOISE_PLACE + group);
    }
}

static Rotation rotation_by(float angle) {
    return (Rotation){cosf(angle), sinf(angle)};
}

Heading scene_heading(float azimuth_deg, float elevation_deg) {
    return (Heading){rotation_by(RADIANS_PER_DEGREE * azimuth_deg),
                     rotation_by(RADIANS_PER_DEGREE * elevation_deg)};
}

ResolvedOffset scene_resolve_offset(Offset offset) {
    const float angle = sqrtf(offset.left * offset.left + offset.up * offset.up);
    const Rotation step = rotation_by(angle);
    const float scale = angle > 1e-6F ? step.sine / angle : 1.0F;
    return (ResolvedOffset){rotation_by(offset.turn),
                            {step.cosine, scale * offset.left, scale * offset.up}};
}

Direction scene_direction(float azimuth_deg, float elevation_deg, Offset offset) {
    return scene_combine(scene_heading(azimuth_deg, elevation_deg), scene_resolve_offset(offset));
}

void scene_directions(const Scene *scene, PortCounts counts, Direction directions[SOURCE_LIMIT]) {
    Offset offsets[SOURCE_LIMIT];
    scene_offsets(scene, counts, offsets);
    for (size_t port = 0; port < port_count(counts); port++) {
        directions[port] = scene_direction(scene->azimuth_deg, scene->elevation_deg, offsets[port]);
    }
}
