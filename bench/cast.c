#include "cast.h"

#include "dsp/curves.h"
#include "io/path.h"
#include "model/file/model_file.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>

static const PitchRange CELLO_RANGE = {.lowest = 36, .highest = 76}; /* C2 to E5 */
static const PitchRange PIANO_RANGE = {.lowest = 28, .highest = 96}; /* E1 to C7 */

static void model_path(char path[static PATH_MAX], const char *folder, const char *name) {
    (void)snprintf(path, PATH_MAX, "%s/%s.glooo", folder, name);
}

bool cast_has_piano(const char *folder) {
    char path[PATH_MAX];
    model_path(path, folder, "piano");
    return path_is_file(path);
}

static bool load_soloist(Cast *cast, const char *folder, const char *name, PitchRange range,
                         Error *error) {
    char path[PATH_MAX];
    model_path(path, folder, name);
    *cast = (Cast){1, 1, {model_load(path, error)}, {range}};
    return cast->models[0] != NULL;
}

/* Of more than 16 models, those that are left out are spread evenly over the alphabet. */
static bool load_ensemble(Cast *cast, const char *folder, Error *error) {
    char pattern[PATH_MAX];
    model_path(pattern, folder, "*");
    glob_t found = {0};
    bool done = glob(pattern, 0, NULL, &found) == 0 || error_set(error, "%s: no models", folder);
    const size_t distinct = smaller(found.gl_pathc, INSTRUMENT_LIMIT);
    *cast = (Cast){.count = INSTRUMENT_LIMIT, .distinct_count = (uint32_t)distinct};
    for (size_t i = 0; done && i < INSTRUMENT_LIMIT; i++) {
        cast->models[i] = i < distinct
                              ? model_load(found.gl_pathv[i * found.gl_pathc / distinct], error)
                              : model_share(cast->models[i - distinct]);
        done = cast->models[i] != NULL;
        if (done) {
            cast->ranges[i] = holes_pitch_range(cast->models[i]);
        }
    }
    globfree(&found);
    return done;
}

bool cast_load(Cast *cast, CastKind kind, const char *folder, Error *error) {
    switch (kind) {
    case CAST_CELLO:
        return load_soloist(cast, folder, "cello", CELLO_RANGE, error);
    case CAST_PIANO:
        return load_soloist(cast, folder, "piano", PIANO_RANGE, error);
    default:
        return load_ensemble(cast, folder, error);
    }
}

void cast_clear(Cast *cast) {
    for (size_t i = 0; i < cast->count; i++) {
        model_free(cast->models[i]);
    }
    *cast = (Cast){0};
}
