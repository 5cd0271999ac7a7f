#include "compat/folder_import.h"

#include "analysis/assemble/assemble.h"
#include "base/c_locale.h"
#include "base/memory.h"
#include "cli/tasks.h"
#include "compat/layout.h"
#include "compat/nodes.h"
#include "compat/sound_import.h"
#include "io/atomic_file.h"
#include "io/path.h"
#include "model/check.h"
#include "model/even_attacks.h"
#include "model/mix/packed.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const ImportOptions *options;
    const Log *log;
    Assignment assignment;
    char *extras_path;
    YamlTree *extras; /* NULL unless the folder is an export */
    ImportedSound *readings;
} Import;

/* An export lists there the sounds that found no cell in the assignment. */
static bool open_extras(Import *import, Error *error) {
    import->extras_path = path_beside(import->assignment.path, EXTRAS_FILE, error);
    if (import->extras_path == NULL || !path_is_file(import->extras_path)) {
        return import->extras_path != NULL;
    }
    import->extras = yaml_tree_read(import->extras_path, SOUND_FILE_LIMIT_MIB, error);
    bool ok = import->extras != NULL &&
              atomic_file_check_input(import->options->output_path, import->extras_path, error);
    const YamlNode *const list =
        ok ? nodes_find(yaml_tree_root(import->extras), "unassigned") : NULL;
    if (list != NULL && list->kind != YAML_LIST && list->kind != YAML_NULL) {
        return error_set(error, "%s:%u: 'unassigned' is no list; " DAMAGE_ADVICE,
                         import->extras_path, list->line);
    }
    for (size_t i = 0; ok && list != NULL && i < list->count; i++) {
        ok = assignment_add(&import->assignment, list->items[i].text, NO_NOTE, 0, error) ||
             error_prefix(error, "%s:%u", import->extras_path, list->items[i].line);
    }
    return ok;
}

static bool read_sound(void *context, size_t index, Error *error) {
    const Import *const import = context;
    ImportedSound *const reading = &import->readings[index];
    sound_import(&import->assignment, index, import->options, reading);
    *error = reading->error;
    return reading->result != READING_FAILED;
}

/* One message covers all files, since they usually share the fault. */
static bool check_trajectories(const Import *import, uint32_t usable_count, Error *error) {
    const ImportedSound *first = NULL;
    uint32_t lacking_count = 0;
    for (size_t i = 0; i < import->assignment.count; i++) {
        if (import->readings[i].lacks_trajectories && lacking_count++ == 0) {
            first = &import->readings[i];
        }
    }
    if (first != NULL && lacking_count == usable_count &&
        import->options->trajectories == TRAJECTORIES_REQUIRED) {
        *error = first->error;
        return error_prefix(error, "no sound has trajectories to keep");
    }
    if (first != NULL) {
        log_warning(import->log, "%u of %u sounds have no trajectories; the first is %s",
                    lacking_count, usable_count, first->error.message);
    }
    return true;
}

/* A sound of an export whose extras were deleted stays in the layer of the others in its column.
 * In a layer of its own, it would stand for every pitch at that intensity. */
static void rejoin_layers(const Import *import) {
    const Assigned *const sounds = import->assignment.sounds;
    float intensities[DYNAMIC_COUNT] = {0};
    for (size_t i = 0; i < import->assignment.count; i++) {
        if (import->readings[i].is_restored && sounds[i].note != NO_NOTE) {
            intensities[sounds[i].dynamic] = import->readings[i].intensity;
        }
    }
    for (size_t i = 0; i < import->assignment.count; i++) {
        if (!import->readings[i].is_restored && intensities[sounds[i].dynamic] > 0.0F) {
            import->readings[i].intensity = intensities[sounds[i].dynamic];
        }
    }
}

/* The usable ones first, in the order of a model's sounds. */
static int compare_readings(const void *left, const void *right) {
    const ImportedSound *const a = left;
    const ImportedSound *const b = right;
    if (a->result != b->result) {
        return a->result < b->result ? -1 : 1;
    }
    if (a->intensity != b->intensity) {
        return a->intensity < b->intensity ? -1 : 1;
    }
    return (a->sound.pitch > b->sound.pitch) - (a->sound.pitch < b->sound.pitch);
}

static bool read_sounds(Import *import, uint32_t *usable_count, Error *error) {
    const size_t count = import->assignment.count;
    ImportedSound *const readings = import->readings =
        memory_new(count, sizeof(ImportedSound), error);
    if (readings == NULL || !tasks_run((Tasks){"converting", read_sound, import, count},
                                       import->options->thread_count, import->log, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        *usable_count += readings[i].result == READING_DONE;
    }
    if (*usable_count == 0) {
        *error = readings[0].error;
        return error_prefix(error, "no sound of %s is usable", import->assignment.path);
    }
    if (!check_trajectories(import, *usable_count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (readings[i].result == READING_UNUSABLE) {
            log_warning(import->log, "skipped %s", readings[i].error.message);
        }
    }
    if (import->extras != NULL) {
        rejoin_layers(import);
    }
    qsort(readings, count, sizeof *readings, compare_readings);
    return true;
}

static bool move_sounds(Import *import, Model *model, Error *error) {
    model->layer_count = 0;
    for (size_t i = 0; i < model->sound_count; i++) {
        ImportedSound *const reading = &import->readings[i];
        if (i == 0 || reading->intensity != reading[-1].intensity) {
            if (model->layer_count == LAYER_LIMIT) {
                return error_set(error, "%s: the sounds have more than %d intensities",
                                 import->assignment.path, LAYER_LIMIT);
            }
            model->layer_intensities[model->layer_count++] = reading->intensity;
        }
        model->sounds[i] = reading->sound;
        model->sounds[i].layer = model->layer_count - 1;
        reading->sound = (Sound){0};
    }
    return true;
}

static const char *given_or(const char *given, const char *fallback) {
    return given != NULL && *given != '\0' ? given : fallback;
}

static Model *new_converted(const Import *import, uint32_t sound_count, Error *error) {
    char folder[PATH_MAX] = "";
    char *const beside = path_beside(import->assignment.path, ".", error);
    if (beside == NULL) {
        return NULL;
    }
    const bool resolved = realpath(beside, folder) != NULL;
    free(beside);
    char settings[PATH_MAX];
    (void)c_snprintf(settings, sizeof settings, "converted_from=%s\n",
                     path_name(import->assignment.path));
    return model_new(given_or(import->options->name, resolved ? path_name(folder) : "original"),
                     given_or(import->options->credit, ""), settings, sound_count, error);
}

static Model *new_restored(const Import *import, uint32_t sound_count, Error *error) {
    const YamlNode *const root = yaml_tree_root(import->extras);
    Nodes nodes = {.path = import->extras_path, .error = error};
    Model *const model =
        model_new(given_or(import->options->name, nodes_get(&nodes, root, "name")->text),
                  given_or(import->options->credit, nodes_get(&nodes, root, "credit")->text),
                  nodes_get(&nodes, root, "settings")->text, sound_count, error);
    if (model == NULL) {
        return NULL;
    }
    const YamlNode *const playing = nodes_get(&nodes, root, "playing");
    nodes_fields(&nodes, playing, model, MODEL_FIELDS);
    model->interpolation =
        nodes_whole(&nodes, playing, "interpolation", 0, INTERPOLATION_BY_FREQUENCY);
    if (nodes.failed) {
        model_free(model);
        return NULL;
    }
    return model;
}

/* An export by an earlier glooo gets its rises as a file of version 1 does. */
static bool add_rises(const Import *import, Model *model, Error *error) {
    for (size_t i = 0; i < model->sound_count; i++) {
        if (!import->readings[i].lacks_fields) {
            return true;
        }
    }
    return attacks_even_out(model, error);
}

/* The recorded levels are kept: they are the original's instrument. */
static Model *gather(Import *import, uint32_t sound_count, Error *error) {
    const bool restored = import->extras != NULL;
    Model *const model = (restored ? new_restored : new_converted)(import, sound_count, error);
    if (model != NULL && move_sounds(import, model, error) &&
        (restored || assemble_model(model, (AssemblyOptions){.keep_levels = true}, error)) &&
        (model_check(model, error) || error_prefix(error, "%s", import->assignment.path)) &&
        add_rises(import, model, error) && model_pack(model, error)) {
        return model;
    }
    model_free(model);
    return NULL;
}

static void say_what_is_lacking(const Import *import, uint32_t sound_count) {
    uint32_t converted_count = 0;
    uint32_t earlier_count = 0;
    for (size_t i = 0; i < sound_count; i++) {
        converted_count += !import->readings[i].is_restored;
        earlier_count += import->readings[i].lacks_fields;
    }
    if (converted_count > 0) {
        log_notice(
            import->log,
            "%u of %u sounds hold only what GLOOO_synth stores: they have a straight attack "
            "without rise or pitch contour, and no phrasing, drift, pulse in the noise or noise "
            "above 15.5 kHz",
            converted_count, sound_count);
    }
    if (earlier_count > 0) {
        log_notice(
            import->log,
            "%u of %u sounds were exported by an earlier glooo: they have no pitch contour "
            "or variation in the attack, and no phrasing, pulse in the noise or noise above 15.5 "
            "kHz",
            earlier_count, sound_count);
    }
}

Model *original_import(const char *path, const ImportOptions *options, const Log *log,
                       Error *error) {
    Import import = {.options = options, .log = log};
    uint32_t sound_count = 0;
    const bool ok = assignment_open(path, options->assignment, &import.assignment, error) &&
                    atomic_file_check_input(options->output_path, import.assignment.path, error) &&
                    open_extras(&import, error) && read_sounds(&import, &sound_count, error);
    Model *const model = ok ? gather(&import, sound_count, error) : NULL;
    if (model != NULL) {
        log_notice(log, "read %u of the %zu sounds of %s", model->sound_count,
                   import.assignment.count, import.assignment.path);
        say_what_is_lacking(&import, model->sound_count);
    }
    for (size_t i = 0; import.readings != NULL && i < import.assignment.count; i++) {
        sound_clear(&import.readings[i].sound);
    }
    free(import.readings);
    yaml_tree_free(import.extras);
    free(import.extras_path);
    free(import.assignment.sounds);
    return model;
}
