#include "modelling/builder/build_report.h"

#include "model/mix/plane.h"
#include "modelling/builder/damping.h"
#include "sample_library/series.h"

enum {
    LISTED_LIMIT = 12
};

typedef bool Concerns(const BuildState *build, size_t index);

static bool is_unusable(const BuildState *build, size_t index) {
    return build->library->entries[index].state == ENTRY_UNUSABLE;
}

static bool is_refused(const BuildState *build, size_t index) {
    return is_unusable(build, index) && build->takes[index].was_analyzed;
}

static bool is_unwanted(const BuildState *build, size_t index) {
    return build->library->entries[index].state == ENTRY_UNWANTED;
}

static bool contradicts(const BuildState *build, size_t index) {
    return build->takes[index].contradicts;
}

static bool borrows_movement(const BuildState *build, size_t index) {
    return build_is_usable(build, index) && build->library->entries[index].loop_s > 0.0;
}

static size_t count_of(const BuildState *build, Concerns *concerns) {
    size_t count = 0;
    for (size_t i = 0; i < build->library->entry_count; i++) {
        count += concerns(build, i);
    }
    return count;
}

static void list(const BuildState *build, Concerns *concerns, const char *verb) {
    size_t count = 0;
    for (size_t i = 0; i < build->library->entry_count; i++) {
        const LibraryEntry *const entry = &build->library->entries[i];
        if (concerns(build, i) && count++ < LISTED_LIMIT) {
            log_warning(build->log, "%s %s: %s", verb, entry->path, entry->remark);
        }
    }
    if (count > LISTED_LIMIT) {
        log_warning(build->log, "%s %zu more; --dry-run lists them all", verb,
                    count - LISTED_LIMIT);
    }
}

void build_report(const BuildState *build) {
    if (build->cached_count > 0) {
        log_notice(build->log, "the cache had %zu of %zu sounds", (size_t)build->cached_count,
                   build->library->entry_count - count_of(build, is_unwanted));
    }
    if (count_of(build, is_unwanted) <= LISTED_LIMIT) {
        list(build, is_unwanted, "left out");
    }
    list(build, is_unusable, "skipped");
    list(build, contradicts, "moved");
    const size_t usable_count = count_of(build, build_is_usable);
    const size_t refused_count = count_of(build, is_refused);
    if (usable_count > 0 && refused_count > usable_count) {
        log_warning(build->log,
                    "only %zu of %zu sounds are usable as %s notes, so the model is of "
                    "leftovers; see the reasons above, or try --kind %s",
                    usable_count, usable_count + refused_count,
                    build_is_struck(build) ? "struck" : "held",
                    build_is_struck(build) ? "held" : "struck");
    }
}

static bool is_chosen(const BuildState *build, size_t index) {
    return build->takes[index].is_chosen;
}

static bool starts_split_file(const BuildState *build, size_t index) {
    const LibraryEntry *const entry = &build->library->entries[index];
    return entry->part_count > 0 && entry->part == 0;
}

static void report_count(const BuildState *build, const char *heading, size_t count,
                         const char *noun, const char *rest) {
    if (count > 0) {
        log_notice(build->log, "%s: %zu %s%s %s", heading, count, noun, count == 1 ? "" : "s",
                   rest);
    }
}

static void report_left_out(const BuildState *build) {
    Tally reasons = {0};
    for (size_t i = 0; i < build->library->entry_count; i++) {
        if (is_unwanted(build, i)) {
            tally_add(&reasons, build->library->entries[i].remark);
        }
    }
    for (size_t i = 0; i < reasons.label_count; i++) {
        log_notice(build->log, "decided: %zu left out: %s", reasons.counts[i], reasons.labels[i]);
    }
    report_count(build, "decided", reasons.other_count, "sound", "left out for other reasons");
}

/* Names that all differ, such as random ones, form no series. */
static void report_series(const BuildState *build) {
    const Tally series = series_count(build->library);
    size_t largest = 0;
    for (size_t i = 0; i < series.label_count; i++) {
        largest = larger(largest, series.counts[i]);
    }
    if ((build->library->kind == LIBRARY_FOLDER || build->library->has_doubles) &&
        series.label_count > 1 && largest > 1) {
        log_notice(build->log,
                   "check: used together: %s; if these are different instruments, articulations "
                   "or microphones, choose with --include",
                   tally_text(&series).text);
    }
}

static void report_narrow_layers(const BuildState *build, const Model *model) {
    float lowest = INFINITY;
    float highest = -INFINITY;
    for (size_t i = 0; i < model->sound_count; i++) {
        lowest = at_most(lowest, model->sounds[i].pitch);
        highest = at_least(highest, model->sounds[i].pitch);
    }
    const Sound *first = model->sounds;
    const Sound *const end = first + model->sound_count;
    for (const Sound *last = first; last < end; last++) {
        if (last + 1 < end && last[1].layer == last->layer) {
            continue;
        }
        if (at_least(first->pitch - lowest, highest - last->pitch) > BORROWING_SEMITONES) {
            log_notice(build->log,
                       "check: layer %u has only MIDI %.0f to %.0f of %.0f to %.0f; beyond that it "
                       "takes the next layer's timbre",
                       last->layer + 1, first->pitch, last->pitch, lowest, highest);
        }
        first = last + 1;
    }
}

void build_report_summary(const BuildState *build, const Model *model) {
    for (size_t i = 0; i < build->library->decision_count; i++) {
        log_notice(build->log, "decided: %s", build->library->decisions[i]);
    }
    if (build_is_struck(build)) {
        damping_report(build);
    }
    report_left_out(build);
    if (count_of(build, borrows_movement) > 0) {
        log_notice(build->log,
                   "decided: short loops show no slow movement: borrowing typical drift and jitter "
                   "for %zu of %zu sounds",
                   count_of(build, borrows_movement), count_of(build, build_is_usable));
    }
    report_count(build, "decided", count_of(build, starts_split_file), "file",
                 "split into notes at the silences");
    const size_t spare_count = count_of(build, build_is_spare);
    report_count(build, "decided", spare_count, "spare take",
                 spare_count == 1 ? "shows how attacks vary; --dry-run marks it"
                                  : "show how attacks vary; --dry-run marks them");
    report_count(build, "decided", count_of(build, is_chosen) - model->sound_count, "sound",
                 "left out for sounding at a lower note's pitch");
    report_series(build);
    report_count(build, "check", model->layer_count > 1 ? build->guessed_count : 0, "sound",
                 "put in a layer by level and brightness, not by name");
    report_count(build, "check", count_of(build, contradicts), "sound",
                 "moved from the stated pitch");
    report_count(build, "check", count_of(build, is_unusable), "sound",
                 "skipped as unusable; --dry-run gives each reason");
    report_narrow_layers(build, model);
}
