#include "modelling/builder/build.h"

#include "analysis/analyze.h"
#include "analysis/assemble/assemble.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "io/path.h"
#include "modelling/builder/analyze_entries.h"
#include "modelling/builder/build_report.h"
#include "modelling/builder/build_state.h"
#include "modelling/builder/cache.h"
#include "modelling/builder/damping.h"
#include "modelling/builder/dynamics.h"
#include "modelling/builder/naming.h"
#include "modelling/builder/pitches.h"
#include "modelling/builder/sequences.h"
#include "modelling/builder/takes.h"
#include "sample_library/layers.h"

#include <stdlib.h>
#include <string.h>

static const double IN_TUNE_CENTS = 5.0; /* such a note needs no retuning */

typedef struct {
    BuildState build;
    Layers layers;
    uint32_t entry_layers[SOUND_LIMIT];
    uint32_t chosen_count;
} BuildPlan;

static bool check_strictly(const BuildState *build, Error *error) {
    for (size_t i = 0; build->options->strict && i < build->library->entry_count; i++) {
        const LibraryEntry *const entry = &build->library->entries[i];
        if (entry->state == ENTRY_UNUSABLE) {
            error_set(error, "%s: %s", entry->path, entry->remark);
            return library_blame(build->library, entry, error);
        }
    }
    return true;
}

/* Layers are planned from the usable sounds alone, so that none is empty. */
static void plan_layers(BuildPlan *plan) {
    const Library *const library = plan->build.library;
    float dynamics[SOUND_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        if (build_is_usable(&plan->build, i)) {
            dynamics[count++] = (float)library->entries[i].dynamic;
        }
    }
    plan->layers = layers_plan(dynamics, count, library->has_intensities);
    for (size_t i = 0; i < library->entry_count; i++) {
        plan->entry_layers[i] = layers_find(&plan->layers, (float)library->entries[i].dynamic);
    }
}

/* A moved take keeps the remark that says so. */
static bool mark_spare(LibraryEntry *entry, const Take *take, Error *error) {
    char remark[256];
    (void)c_snprintf(remark, sizeof remark, "spare take%s%s", take->contradicts ? "; " : "",
                     take->contradicts ? entry->remark : "");
    return library_mark(entry, ENTRY_WANTED, remark, error);
}

static bool choose_sounds(BuildPlan *plan, Error *error) {
    BuildState *const build = &plan->build;
    plan_layers(plan);
    if (!build_choose_takes(build, plan->entry_layers, error)) {
        return false;
    }
    for (size_t i = 0; i < build->library->entry_count; i++) {
        const Take *const take = &build->takes[i];
        plan->chosen_count += take->is_chosen;
        if (build_is_spare(build, i) && !mark_spare(&build->library->entries[i], take, error)) {
            return false;
        }
    }
    return true;
}

static bool identify_sounds(BuildState *build, Error *error) {
    const char *const cache_path = build->options->cache_path;
    return check_strictly(build, error) &&
           (cache_path == NULL || cache_open(&build->cache, cache_path, error)) &&
           analyze_entries(build, PASS_UNHINTED, error) && build_read_names(build, error) &&
           build_settle_octave(build, error) && analyze_entries(build, PASS_HINTED, error) &&
           build_settle_pitches(build, error) && check_strictly(build, error);
}

static bool plan_model(BuildPlan *plan, Error *error) {
    BuildState *const build = &plan->build;
    build_report(build);
    Error none; /* build_model reports it */
    return !library_check_usable(build->library, &none) ||
           (build_settle_dynamics(build, error) && choose_sounds(plan, error));
}

static void build_free(BuildPlan *plan) {
    if (plan == NULL) {
        return;
    }
    for (size_t i = 0; plan->build.takes != NULL && i < plan->build.library->entry_count; i++) {
        free(plan->build.takes[i].spooled.record.bytes);
    }
    free(plan->build.takes);
    spool_clear(&plan->build.spool);
    free(plan);
}

/* Analyses the library and finds its pitches. */
static BuildPlan *build_new(Library *library, const BuildOptions *options, const Log *log,
                            Error *error) {
    BuildPlan *const plan = memory_new(1, sizeof *plan, error);
    if (plan == NULL) {
        return NULL;
    }
    plan->build = (BuildState){library, options, log,
                               .takes = memory_new(library->entry_count, sizeof(Take), error)};
    spool_init(&plan->build.spool);
    if (plan->build.takes == NULL || !identify_sounds(&plan->build, error)) {
        build_free(plan);
        return NULL;
    }
    return plan;
}

static float key_cents(const Take *take, double key) {
    const double cents = 100.0 * (key - take->pitch);
    return take_agrees(take, key) && fabs(cents) > IN_TUNE_CENTS ? (float)cents : 0.0F;
}

static bool fetch_sounds(const BuildPlan *plan, Model *model, Error *error) {
    const BuildState *const build = &plan->build;
    model->layer_count = plan->layers.count;
    memcpy(model->layer_intensities, plan->layers.intensities, sizeof model->layer_intensities);
    Sound *sound = model->sounds;
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (build->takes[i].is_chosen) {
            if (!spool_fetch(&build->spool, build->takes[i].spooled,
                             path_name(build->library->entries[i].path), sound, error)) {
                return false;
            }
            sound->key_cents = key_cents(&build->takes[i], build->library->entries[i].pitch);
            if (build_is_struck(build)) {
                damping_give(build, &build->library->entries[i], sound);
            }
            sound++->layer = plan->entry_layers[i];
        }
    }
    return true;
}

static bool assemble(const BuildPlan *plan, Model *model, Error *error) {
    const BuildState *const build = &plan->build;
    AttackProfile *const spares = memory_new(build->library->entry_count, sizeof *spares, error);
    AssemblyOptions options = {.keep_levels = build->options->keep_levels, .spare_takes = spares};
    for (size_t i = 0; spares != NULL && i < build->library->entry_count; i++) {
        if (build_is_spare(build, i)) {
            spares[options.spare_count] = build->takes[i].attack;
            spares[options.spare_count++].layer = plan->entry_layers[i];
        }
    }
    const bool ok = spares != NULL && assemble_model(model, options, error);
    free(spares);
    return ok;
}

static Model *gather(const BuildPlan *plan, Error *error) {
    const BuildOptions *const options = plan->build.options;
    char settings[64];
    (void)c_snprintf(settings, sizeof settings, "analysis_version=%d\nkeep_levels=%s\n",
                     ANALYSIS_VERSION, options->keep_levels ? "true" : "false");
    Model *const model =
        model_new(options->name, options->credit, settings, plan->chosen_count, error);
    if (model == NULL || !fetch_sounds(plan, model, error) || !assemble(plan, model, error)) {
        model_free(model);
        return NULL;
    }
    return model;
}

Model *build_model(Library *library, const BuildOptions *options, const Log *log, Error *error) {
    BuildPlan *const plan = build_new(library, options, log, error);
    Model *const model =
        plan != NULL && plan_model(plan, error) && library_check_usable(library, error)
            ? gather(plan, error)
            : NULL;
    const bool done =
        model != NULL && sequences_measure(library, options, &plan->build.cache, log, model, error);
    if (done) {
        build_report_summary(&plan->build, model);
    }
    build_free(plan);
    if (!done) {
        model_free(model);
        return NULL;
    }
    return model;
}

bool build_rehearse(Library *library, const BuildOptions *options, const Log *log, Model **model,
                    Error *error) {
    BuildPlan *const plan = build_new(library, options, log, error);
    const bool planned = plan != NULL && plan_model(plan, error);
    const bool has_sounds = planned && plan->chosen_count > 0;
    *model = has_sounds ? gather(plan, error) : NULL;
    const bool done = has_sounds ? *model != NULL : planned;
    if (*model != NULL) {
        build_report_summary(&plan->build, *model);
    }
    build_free(plan);
    return done;
}

static bool describe_playing(BuildPlan *plan, Playing *playings, Error *error) {
    const BuildState *const build = &plan->build;
    plan_layers(plan);
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (build_is_usable(build, i)) {
            Sound sound = {0};
            if (!spool_fetch(&build->spool, build->takes[i].spooled, "", &sound, error)) {
                return false;
            }
            playings[i] = (Playing){sound.pitch, plan->layers.intensities[plan->entry_layers[i]],
                                    sound.vibrato_cents, sound.vibrato_hz};
            sound_clear(&sound);
        }
    }
    return true;
}

bool build_survey(Library *library, const BuildOptions *options, const Log *log, Playing *playings,
                  Error *error) {
    BuildPlan *const plan = build_new(library, options, log, error);
    Error none; /* the entries have the reasons */
    const bool done =
        plan != NULL &&
        (!library_check_usable(library, &none) ||
         (build_settle_dynamics(&plan->build, error) && describe_playing(plan, playings, error)));
    build_free(plan);
    return done;
}
