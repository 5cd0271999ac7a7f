#include "sample_library/soundfont/font_presets.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    PRESET_BY_NUMBER,
    PRESET_BY_NAME,
    PRESET_BY_PART,
    PRESET_MATCH_COUNT,
} PresetMatch;

static FontPreset font_preset(const Font *font, size_t index) {
    const uint8_t *const record = font_record(font, FONT_PRESETS, index);
    return (FontPreset){index, font_u16(record + 22), font_u16(record + 20),
                        font_name(font, FONT_PRESETS, index)};
}

static bool has_number(const FontPreset *preset, const char *wish) {
    const char *const colon = strchr(wish, ':');
    char bank[16] = "0";
    long long number = 0;
    return (colon == NULL ||
            c_snprintf(bank, sizeof bank, "%.*s", (int)(colon - wish), wish) < (int)sizeof bank) &&
           number_parse_whole(bank, preset->bank, preset->bank, &number) &&
           number_parse_whole(colon != NULL ? colon + 1 : wish, preset->program, preset->program,
                              &number);
}

static bool matches(const FontPreset *preset, const char *wish, PresetMatch match) {
    if (wish == NULL) {
        return true;
    }
    if (match != PRESET_BY_PART) {
        return match == PRESET_BY_NUMBER ? has_number(preset, wish)
                                         : c_strcasecmp(preset->name.text, wish) == 0;
    }
    const bool is_number = wish[strspn(wish, "0123456789:")] == '\0';
    return !is_number && c_strcasestr(preset->name.text, wish) != NULL;
}

static int compare_presets(const void *left, const void *right) {
    const FontPreset *const a = left;
    const FontPreset *const b = right;
    if (a->bank != b->bank) {
        return a->bank - b->bank;
    }
    return a->program != b->program ? a->program - b->program : (int)a->index - (int)b->index;
}

/* Those of the strictest kind of match that finds any. Returns how many. */
static size_t find(const Font *font, const char *wish, FontPreset *found) {
    size_t count = 0;
    for (PresetMatch match = 0; match < PRESET_MATCH_COUNT && count == 0; match++) {
        for (size_t i = 0; i < font->counts[FONT_PRESETS]; i++) {
            found[count] = font_preset(font, i);
            count += matches(&found[count], wish, match);
        }
    }
    qsort(found, count, sizeof *found, compare_presets);
    return count;
}

bool font_choose_preset(const Font *font, const char *wish, const Log *log, FontPreset *preset,
                        Error *error) {
    FontPreset *const found = memory_new(font->counts[FONT_PRESETS], sizeof *found, error);
    if (found == NULL) {
        return false;
    }
    const size_t count = find(font, wish, found);
    *preset = found[0];
    for (size_t i = 0; count > 1 && i < count; i++) {
        log_notice(log, "%3d:%-3d %s", found[i].bank, found[i].program, found[i].name.text);
    }
    free(found);
    if (count == 0) {
        return error_set(error, "it has no preset '%s'; without --preset, all are listed", wish);
    }
    return count == 1 ||
           error_set(error, "%zu presets%s; choose one with --preset NAME or --preset BANK:PROGRAM",
                     count, wish != NULL ? " match" : "");
}
