#include "config/programs.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/number.h"
#include "compat/import.h"
#include "config/range.h"
#include "io/path.h"
#include "io/text.h"
#include "model/file/model_file.h"

#include <stdlib.h>
#include <string.h>

static bool set_model(ProgramChoice *choice, const char *path, Error *error) {
    return c_snprintf(choice->model, sizeof choice->model, "%s", path) < PROGRAM_PATH_SIZE ||
           error_set(error, "%.80s...: a program's model needs a path of at most %d bytes", path,
                     PROGRAM_PATH_SIZE - 1);
}

/* Cuts the "*3" off "violin*3". */
static bool take_players(char *wish, uint32_t *players, Error *error) {
    char *star = strrchr(wish, '*');
    long long count = 1;
    if (star && !number_parse_whole(text_trim(star + 1), 1, PLAYER_LIMIT, &count)) {
        return error_set(error, "'%.80s': give 1 to %d players, as in violin*4", wish,
                         PLAYER_LIMIT);
    }
    if (star) {
        *star = '\0';
    }
    *players = (uint32_t)count;
    return true;
}

/* Chooses nothing if there is no such model. */
static bool try_name(const char *name, ProgramChoice *choice, Error *error) {
    char file[PATH_MAX];
    char path[PATH_MAX];
    const bool has_extension = c_strcasecmp(path_extension(name), MODEL_EXTENSION) == 0;
    (void)c_snprintf(file, sizeof file, "%s%s", name, has_extension ? "" : MODEL_EXTENSION);
    return !lookup_file(LOOKUP_MODEL, file, path) || set_model(choice, path, error);
}

static bool try_wish(const char *text, const char *config_path, ProgramChoice *choice,
                     Error *error) {
    char wish[PATH_MAX];
    (void)c_snprintf(wish, sizeof wish, "%s", text);
    if (!take_players(wish, &choice->players, error)) {
        return false;
    }
    const char *name = text_trim(wish);
    if (*name == '\0') {
        return error_set(error, "name a model or a list of them, as in '41: [fiddle, violin]'");
    }
    char *beside = path_beside(config_path, name, error);
    bool ok = beside != NULL;
    if (ok && (path_is_file(beside) || (strchr(name, '/') && original_is_model(beside)))) {
        ok = set_model(choice, beside, error);
    } else if (ok && !strchr(name, '/')) {
        ok = try_name(name, choice, error);
    }
    free(beside);
    return ok;
}

static bool read_choice(const YamlNode *value, const char *config_path, ProgramChoice *choice,
                        Error *error) {
    const YamlItems wishes = yaml_one_or_more(value);
    for (size_t i = 0; i < wishes.count; i++) {
        ProgramChoice wished = {0};
        if (!try_wish(wishes.items[i].text, config_path, &wished, error)) {
            return false;
        }
        *choice = *choice->model ? *choice : wished;
    }
    const char *first = wishes.count > 0 ? wishes.items[0].text : "[]";
    return *choice->model ||
           error_set_code(error, GLOOO_ERROR_NOT_FOUND, "%.80s%s: no such model%s", first,
                          wishes.count > 1 ? " and the others" : "",
                          lookup_known(LOOKUP_MODEL).text);
}

static bool read_range(const char *text, NumberRange *range, Error *error) {
    return range_parse(text, PROGRAM_COUNT, range) ||
           error_set(error, "'%.40s' is no program from 1 to %d; write 41 or 41-44", text,
                     PROGRAM_COUNT);
}

/* Where ranges overlap, the narrower wins, so that their order does not matter. */
bool programs_read(const YamlNode *map, const char *config_path, ProgramTable *table,
                   uint32_t *line, Error *error) {
    if (map->kind != YAML_MAP) {
        return error_set(error, "it must hold lines such as '41-42: violin'");
    }
    uint32_t widths[PROGRAM_COUNT] = {0};
    for (size_t i = 0; i < map->count; i++) {
        NumberRange range;
        ProgramChoice choice = {0};
        *line = yaml_key(map, i)->line;
        if (!read_range(yaml_key(map, i)->text, &range, error) ||
            !read_choice(yaml_value(map, i), config_path, &choice, error)) {
            return false;
        }
        const uint32_t width = range.last - range.first + 1;
        for (uint32_t p = range.first - 1; p < range.last; p++) {
            if (widths[p] == width) {
                return error_set(error, "program %u is listed twice; keep one of the two", p + 1);
            }
            if (widths[p] == 0 || width < widths[p]) {
                widths[p] = width;
                table->choices[p] = choice;
            }
        }
    }
    return true;
}

static bool choose_nearest(uint32_t program, ProgramChoice *choice, Error *error) {
    char names[PROGRAM_PATH_SIZE];
    (void)c_snprintf(names, sizeof names, "%s %s", general_midi_name(program),
                     general_midi_models(program));
    char *rest = names;
    for (char *name = text_next_word(&rest); name && !*choice->model;
         name = text_next_word(&rest)) {
        if (!take_players(name, &choice->players, error) || !try_name(name, choice, error)) {
            return false;
        }
    }
    return true;
}

bool programs_complete(ProgramTable *table, const char *fallback, Error *error) {
    for (uint32_t program = 1; program <= PROGRAM_COUNT; program++) {
        ProgramChoice *choice = &table->choices[program - 1];
        if (!choose_nearest(program, choice, error) ||
            (!*choice->model && !set_model(choice, fallback, error))) {
            return false;
        }
    }
    return true;
}
