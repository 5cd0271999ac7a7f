/* The scene as it is heard: it follows the controls smoothly, and the short way round. */
#ifndef GLOOO_ENGINE_OUTPUT_SCENE_SMOOTHER_H
#define GLOOO_ENGINE_OUTPUT_SCENE_SMOOTHER_H

#include "engine/context.h"
#include "spatial/scene.h"

typedef struct {
    Scene target;
    Smoother azimuth_deg;
    Smoother elevation_deg;
    Smoother gain; /* of the distance */
    /* A change of shape or spread mixes the offsets from where they were to where they go. */
    Offset offsets[SOURCE_LIMIT];
    ResolvedOffset resolved_offsets[SOURCE_LIMIT];
    Offset target_offsets[SOURCE_LIMIT];
    float offset_gap; /* the share of the last change that is still to go */
    bool placed;
    Direction directions[SOURCE_LIMIT];
} SceneSmoother;

/* Returns whether any direction or the gain has changed. In silence they may jump. */
bool scene_smoother_step(SceneSmoother *smoothed, const RenderContext *context, bool silent);

#endif
