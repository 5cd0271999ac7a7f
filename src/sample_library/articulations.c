#include "sample_library/articulations.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/path.h"
#include "io/text.h"
#include "sample_library/words.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *words;
    double weight; /* per sound, when one articulation is chosen */
} ArticulationName;

/* If a name mentions several, the first in this list counts. The sustained kinds come last and are
 * used together. */
static const ArticulationName ARTICULATIONS[] = {
    {"release", "rel release releases", 1e-5},
    {"pizzicato", "pizz piz pizzicato pluck plucked", 1e-5},
    {"col legno", "legno collegno", 1e-5},
    {"staccato", "stac stacc staccato staccatissimo spic spicc spiccato martele slap", 1e-5},
    {"trill", "trill trills", 1e-5},
    {"glissando", "gliss glissando fall falls doit", 1e-5},
    {"swell", "cresc crescendo decresc decrescendo diminuendo swell sfz sforzando fp", 1e-5},
    {"phrase", "phrase", 1e-5},
    {"multiphonic", "multiphonic multiphonics", 1e-5},
    {"tremolo", "trem tremolo", 0.01},
    {"flutter", "flutter fluttertongue fluttertonguing flatt flatterzunge flz growl", 0.01},
    {"harmonic", "harm harmonic harmonics flageolet", 0.25},
    {"ponticello", "pont ponticello sulpont", 0.25},
    {"tasto", "tasto sultasto", 0.25},
    {"muted", "mute muted sord sordino sordina harmon stopped", 0.25},
    {"without vibrato", "nonvib novib nonvibrato novibrato nv", 1.0},
    {"vibrato", "vib vibrato susvib", 1.0},
    {"ordinary", "", 1.0},
};

enum {
    KIND_COUNT = COUNT_OF(ARTICULATIONS),
    PIZZICATO = 1,
    ORDINARY = KIND_COUNT - 1,
    FIRST_HELD = KIND_COUNT - 3,
};

static uint32_t mentions_in(const char *text, size_t length) {
    Words words;
    words_split(&words, text, length);
    uint32_t mentions = 0;
    for (size_t i = 0; i < words.count; i++) {
        if (words_listed("no non senza", words.at[i].text)) {
            mentions |= words_listed("vib vibrato", words.at[++i].text) ? 1U << FIRST_HELD : 0;
            continue;
        }
        for (size_t kind = 0; kind < KIND_COUNT; kind++) {
            mentions |= words_listed(ARTICULATIONS[kind].words, words.at[i].text) ? 1U << kind : 0;
        }
    }
    return mentions;
}

uint32_t articulations_in_path(const char *path) {
    return mentions_in(path, (size_t)(path_extension(path) - path));
}

uint32_t articulations_in_label(const char *label) {
    return mentions_in(label, strlen(label));
}

static uint32_t mentions_of(const Library *library, const LibraryEntry *entry) {
    return articulations_in_path(library_relative_path(library, entry->path));
}

/* An articulation that every name mentions does not tell the sounds apart, so it is ignored. */
static size_t kind_of(uint32_t mentions, uint32_t common) {
    return (size_t)__builtin_ctz((mentions & ~common) | 1U << ORDINARY);
}

static double weight_of(size_t kind, NoteKind wish) {
    const double weight = ARTICULATIONS[kind].weight;
    return kind == PIZZICATO && wish == NOTES_STRUCK ? 1.0 / weight : weight;
}

double articulations_weight(uint32_t mentions, NoteKind wish) {
    return weight_of(kind_of(mentions, 0), wish);
}

static bool is_chosen(size_t kind, size_t choice) {
    return kind == choice || (kind >= FIRST_HELD && choice >= FIRST_HELD);
}

static size_t choose(const size_t *counts, NoteKind wish) {
    size_t choice = ORDINARY;
    double best = 0.0;
    for (size_t candidate = KIND_COUNT; candidate-- > 0;) {
        double weight = 0.0;
        for (size_t kind = 0; kind < KIND_COUNT; kind++) {
            weight += is_chosen(kind, candidate) * (double)counts[kind] * weight_of(kind, wish);
        }
        if (weight > best) {
            best = weight;
            choice = candidate;
        }
    }
    return choice;
}

static void report(const size_t *counts, size_t choice, const Log *log) {
    char lists[2][KIND_COUNT * 32] = {"", ""}; /* left out, and used */
    size_t present = 0;
    for (size_t kind = KIND_COUNT; kind-- > 0;) {
        if (counts[kind] > 0) {
            char item[32];
            (void)c_snprintf(item, sizeof item, "%zu %s", counts[kind], ARTICULATIONS[kind].name);
            text_list_add(lists[is_chosen(kind, choice)], sizeof lists[0], item);
            present++;
        }
    }
    if (present > 1) {
        log_warning(log, "mixed articulations: using %s%s%s; choose with --include and --exclude",
                    lists[1], lists[0][0] != '\0' ? "; leaving out " : "", lists[0]);
    }
}

bool articulations_choose(Library *library, NoteKind wish, const Log *log, Error *error) {
    uint32_t common = UINT32_MAX;
    for (size_t i = 0; i < library->entry_count; i++) {
        common &= mentions_of(library, &library->entries[i]);
    }
    size_t counts[KIND_COUNT] = {0};
    for (size_t i = 0; i < library->entry_count; i++) {
        counts[kind_of(mentions_of(library, &library->entries[i]), common)]++;
    }
    const size_t choice = choose(counts, wish);
    report(counts, choice, log);
    for (size_t i = 0; i < library->entry_count; i++) {
        const size_t kind = kind_of(mentions_of(library, &library->entries[i]), common);
        char remark[64];
        (void)c_snprintf(remark, sizeof remark, "its name says %s", ARTICULATIONS[kind].name);
        if (!is_chosen(kind, choice) &&
            !library_mark(&library->entries[i], ENTRY_UNWANTED, remark, error)) {
            return false;
        }
    }
    return true;
}
