#include "engine/output/scene_smoother.h"

/* Slow enough to join the steps of a controller that sends 30 positions a second. */
static const float SMOOTHING_S = 0.015F;
static const float NEAREST_M = 0.5F; /* closer than this, a source gets no louder */
static const float ARRIVED = 1e-4F;

static bool same_shape(const Scene *a, const Scene *b) {
    return a->spread == b->spread && a->shape == b->shape && a->dispersion == b->dispersion;
}

static bool moves_to(Smoother *smoother, float target, float speed) {
    const float before = smoother->value;
    return smoother_step(smoother, target, speed) != before;
}

static bool turns_to(Smoother *degrees, float target, float speed) {
    const float turns = 360.0F * roundf((target - degrees->stage) / 360.0F);
    degrees->stage += turns;
    degrees->value += turns;
    return moves_to(degrees, target, speed);
}

static bool move_offsets(SceneSmoother *smoothed, size_t count, float speed) {
    if (smoothed->offset_gap == 0.0F) {
        return false;
    }
    const float share = smoothed->offset_gap < ARRIVED ? 1.0F : speed;
    smoothed->offset_gap *= 1.0F - share;
    for (size_t port = 0; port < count; port++) {
        const Offset from = smoothed->offsets[port];
        const Offset to = smoothed->target_offsets[port];
        smoothed->offsets[port] =
            (Offset){mix(from.turn, to.turn, share), mix(from.left, to.left, share),
                     mix(from.up, to.up, share)};
        smoothed->resolved_offsets[port] = scene_resolve_offset(smoothed->offsets[port]);
    }
    return true;
}

bool scene_smoother_step(SceneSmoother *smoothed, const RenderContext *context, bool silent) {
    const Scene scene = scene_from_controls(context->params.values);
    if (!smoothed->placed || !same_shape(&scene, &smoothed->target)) {
        scene_offsets(&scene, context->ports->counts, smoothed->target_offsets);
        smoothed->offset_gap = 1.0F;
    }
    smoothed->target = scene;
    smoothed->placed = true;

    const size_t count = port_count(context->ports->counts);
    const float speed = silent ? 1.0F : smoother_speed(context->frame_s, SMOOTHING_S);
    bool moved = move_offsets(smoothed, count, silent ? 1.0F : 0.5F * speed);
    moved |= turns_to(&smoothed->azimuth_deg, scene.azimuth_deg, speed);
    moved |= moves_to(&smoothed->elevation_deg, scene.elevation_deg, speed);
    moved |= moves_to(&smoothed->gain, 1.0F / at_least(scene.distance_m, NEAREST_M), speed);
    if (moved) {
        const Heading heading =
            scene_heading(smoothed->azimuth_deg.value, smoothed->elevation_deg.value);
        for (size_t port = 0; port < count; port++) {
            smoothed->directions[port] = scene_combine(heading, smoothed->resolved_offsets[port]);
        }
    }
    return moved;
}
