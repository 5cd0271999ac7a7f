#include "modelling/performance/performance.h"

#include "analysis/analyze.h"
#include "analysis/assemble/assemble.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "io/path.h"
#include "modelling/performance/grid_sound.h"
#include "modelling/performance/timbre_map.h"

#include <stdlib.h>

typedef struct {
    TrainingSet training;
    Cwm *map;
    Grid grid;
    ReferenceNotes references;
} PerformanceFit;

static void report(const PerformanceFit *fit, const Performance *performance) {
    static const char *const LACKS[ASPECT_COUNT] = {
        [ASPECT_FLUCTUATION] = "no note is held steadily, so the model's notes will not move",
        [ASPECT_ATTACK] = "no note rises out of a pause, so the model gets the default attack",
        [ASPECT_RELEASE] = "no note dies into a pause, so the model gets the default release",
    };
    const TrainingSet *const training = &fit->training;
    size_t next = 0;
    for (size_t file = 0; file < performance->path_count; file++) {
        const size_t first = next;
        while (next < training->segment_count && training->segments[next].file == file) {
            next++;
        }
        if (next == first) {
            log_warning(performance->log,
                        "%s: nothing in it was used: it has no clear, held pitch, or is far softer "
                        "than the rest",
                        performance->paths[file]);
        }
    }
    log_notice(performance->log, "learned from %.1f s of %.1f s",
               (double)training->frame_count * training->frame_s, training->duration_s);
    for (NoteAspect aspect = 0; aspect < ASPECT_COUNT; aspect++) {
        if (reference_notes_best(&fit->references, fit->grid.nodes, aspect) == NULL) {
            log_notice(performance->log, "%s", LACKS[aspect]);
        }
    }
}

static bool learn(PerformanceFit *fit, const Performance *performance, Error *error) {
    if (!training_set_gather(&fit->training, performance, error)) {
        return false;
    }
    CwmSettings settings = timbre_map_settings(&fit->training);
    settings.thread_count = performance->thread_count;
    settings.log = performance->log;
    fit->map = timbre_map_train(&fit->training, &settings, error);
    return fit->map != NULL && grid_plan(&fit->grid, &fit->training, error) &&
           reference_notes_find(&fit->references, &fit->grid, &fit->training, fit->map, performance,
                                error);
}

static bool fill(Model *model, const PerformanceFit *fit, const char *first_path, bool keep_levels,
                 Error *error) {
    const Grid *const grid = &fit->grid;
    model->layer_count = grid->layer_count;
    for (uint32_t layer = 0; layer < grid->layer_count; layer++) {
        model->layer_intensities[layer] = (float)(layer + 1) / (float)grid->layer_count;
    }
    for (size_t i = 0; i < grid->node_count; i++) {
        const Node *const node = &grid->nodes[i];
        const float level_db =
            keep_levels ? node->input.loudness_db : grid->layer_levels_db[node->layer];
        if (!grid_sound_make(&model->sounds[i], node, level_db, fit->map, &fit->references,
                             path_name(first_path), error)) {
            return false;
        }
    }
    return assemble_model(model, (AssemblyOptions){.keep_levels = keep_levels}, error);
}

Model *performance_model(const Performance *performance, const char *name, const char *credit,
                         bool keep_levels, Error *error) {
    PerformanceFit *const fit = memory_new(1, sizeof *fit, error);
    if (fit == NULL) {
        return NULL;
    }
    char settings[96];
    (void)c_snprintf(settings, sizeof settings,
                     "analysis_version=%d\nkeep_levels=%s\nperformance=true\n", ANALYSIS_VERSION,
                     keep_levels ? "true" : "false");
    Model *model = learn(fit, performance, error)
                       ? model_new(name, credit, settings, fit->grid.node_count, error)
                       : NULL;
    if (model != NULL && fill(model, fit, performance->paths[0], keep_levels, error)) {
        report(fit, performance);
    } else {
        model_free(model);
        model = NULL;
    }
    reference_notes_clear(&fit->references);
    cwm_free(fit->map);
    training_set_clear(&fit->training);
    free(fit);
    return model;
}
