#include "sample_library/sfz/sfz_articulations.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/path.h"
#include "sample_library/articulations.h"
#include "sample_library/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SHORT_NOTE_S = 0.8;
static const double SHORT_WEIGHT = 1e-3;
static const double INITIAL_WEIGHT = 3.0;
static const double SUSTAIN_WEIGHT = 2.0;

typedef struct {
    SfzState state;
    bool has[PART_LIMIT];
    const Part *lead;
    char label[LABEL_SIZE];   /* may be empty */
    char setting[LABEL_SIZE]; /* such as "key switch 24" */
    char number[16];          /* the last number of the setting */
} SfzArticulation;

typedef struct {
    const SfzInstrument *instrument;
    SfzState initial;
    size_t count;
    SfzArticulation *at;                       /* what sounds in the initial state comes first */
    const SfzArticulation *owners[PART_LIMIT]; /* the first that has each part */
} Articulations;

/* A controller of dynamics counts as wide open. */
static double part_gain(const Part *part, const SfzControls *controls, const SfzState *state) {
    double gain = part->note_count > 0;
    for (size_t i = 0; gain > 0 && i < part->gate.count; i++) {
        const Condition *const condition = &part->gate.conditions[i];
        if (condition->input != part->dynamic_input) {
            gain *= condition_gain(condition, controls, state->values[condition->input]);
        }
    }
    return gain;
}

/* The state after moving only the inputs that silence the part. */
static SfzState state_for(const Part *part, const SfzControls *controls, SfzState state) {
    for (size_t i = 0; i < part->gate.count; i++) {
        const Condition *const condition = &part->gate.conditions[i];
        int16_t *const value = &state.values[condition->input];
        if (condition->input != part->dynamic_input &&
            condition_gain(condition, controls, *value) <= 0) {
            *value = (int16_t)condition_peak(condition, controls, *value);
        }
    }
    return state;
}

/* Without sw_default, a player presses a switch before the first note. */
static SfzState initial_state(const SfzInstrument *instrument) {
    SfzState state = instrument->controls.initial;
    int16_t *const key = &state.values[SFZ_LAST_SWITCH];
    for (size_t i = 0; *key == SFZ_NO_KEY && i < instrument->part_count; i++) {
        const Condition *const condition = gate_find(&instrument->parts[i].gate, SFZ_LAST_SWITCH);
        if (condition != NULL && instrument->parts[i].note_count > 0) {
            *key = (int16_t)condition_peak(condition, &instrument->controls, *key);
        }
    }
    return state;
}

/* Appends what sets the articulation apart: a switch, a program, or a controller that was moved. */
static void describe_input(const Articulations *all, SfzArticulation *articulation, int32_t input) {
    static const char *const NAMES[] = {"key switch ", "held key ", "program ", "channel "};
    const int value = articulation->state.values[input];
    const bool is_controller = input < SFZ_CONTROLLER_LIMIT;
    if (value < 0 || (is_controller && value == all->initial.values[input])) {
        return;
    }
    char controller[16];
    (void)c_snprintf(controller, sizeof controller, "cc%d=", (int)input);
    const size_t used = strlen(articulation->setting);
    (void)c_snprintf(articulation->setting + used, LABEL_SIZE - used, "%s%s%d",
                     used > 0 ? ", " : "",
                     is_controller ? controller : NAMES[input - SFZ_CONTROLLER_LIMIT], value);
    (void)c_snprintf(articulation->number, sizeof articulation->number, "%d", value);
    if (articulation->label[0] == '\0') {
        memcpy(articulation->label, all->instrument->controls.labels[input], LABEL_SIZE);
    }
}

static void describe(const Articulations *all, SfzArticulation *articulation) {
    const Part *const lead = articulation->lead;
    memcpy(articulation->label,
           lead->switch_label[0] != '\0' ? lead->switch_label : lead->group_label, LABEL_SIZE);
    for (size_t i = 0; i < lead->gate.count; i++) {
        describe_input(all, articulation, lead->gate.conditions[i].input);
    }
    if (articulation->setting[0] == '\0') {
        (void)c_snprintf(articulation->setting, LABEL_SIZE, "default");
    }
}

static bool contains(const SfzInstrument *instrument, const bool *sounding,
                     const SfzArticulation *articulation) {
    bool has_all = sounding[articulation->lead - instrument->parts];
    for (size_t i = 0; has_all && i < instrument->part_count; i++) {
        has_all = sounding[i] || !articulation->has[i];
    }
    return has_all;
}

/* A state that only adds to earlier articulations stands for what it adds. */
static void add(Articulations *all, const SfzState *state) {
    const SfzInstrument *const instrument = all->instrument;
    SfzArticulation *const articulation = &all->at[all->count];
    *articulation = (SfzArticulation){.state = *state};
    bool sounding[PART_LIMIT] = {0};
    for (size_t i = 0; i < instrument->part_count; i++) {
        sounding[i] = part_gain(&instrument->parts[i], &instrument->controls, state) > 0;
    }
    memcpy(articulation->has, sounding, sizeof sounding);
    for (size_t earlier = 0; earlier < all->count; earlier++) {
        const bool is_contained = contains(instrument, sounding, &all->at[earlier]);
        for (size_t i = 0; is_contained && i < instrument->part_count; i++) {
            articulation->has[i] = articulation->has[i] && !all->at[earlier].has[i];
        }
    }
    for (size_t i = 0; i < instrument->part_count; i++) {
        const Part *const part = &instrument->parts[i];
        if (articulation->has[i] && all->owners[i] == NULL) {
            all->owners[i] = articulation;
            if (articulation->lead == NULL || part->note_count > articulation->lead->note_count) {
                articulation->lead = part;
            }
        }
    }
    if (articulation->lead != NULL) {
        describe(all, articulation);
        all->count++;
    }
}

static bool moves_controller(const Articulations *all, const SfzState *state) {
    return memcmp(state->values, all->initial.values, SFZ_CONTROLLER_LIMIT * sizeof(int16_t)) != 0;
}

/* Switches alone come first, so that each keeps the microphones that are on at the start. */
static void find_all(Articulations *all) {
    const SfzInstrument *const instrument = all->instrument;
    add(all, &all->initial);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < instrument->part_count; i++) {
            const Part *const part = &instrument->parts[i];
            const SfzState state = state_for(part, &instrument->controls, all->initial);
            if (all->owners[i] == NULL && (pass > 0 || !moves_controller(all, &state)) &&
                part_gain(part, &instrument->controls, &state) > 0) {
                add(all, &state);
            }
        }
    }
}

/* A file that cannot be read is reported later, if it is chosen. */
static bool is_short(const Zone *zone) {
    double duration_s = 0.0;
    Error ignored;
    return zone->excerpt.loop_last == 0 && path_is_file(zone->path) &&
           recording_probe(zone->path, &duration_s, &ignored) && duration_s < SHORT_NOTE_S;
}

static double merit_of(const Articulations *all, const SfzArticulation *articulation,
                       uint32_t common, NoteKind wish) {
    bool keys[MIDI_MAX + 1] = {0};
    double merit = 0.0;
    for (size_t i = 0; i < all->instrument->part_count; i++) {
        for (size_t key = 0; articulation->has[i] && key <= MIDI_MAX; key++) {
            merit += !keys[key] && all->instrument->parts[i].keys[key];
            keys[key] = keys[key] || all->instrument->parts[i].keys[key];
        }
    }
    const Part *const lead = articulation->lead;
    const bool is_initial = memcmp(&articulation->state, &all->initial, sizeof(SfzState)) == 0;
    const bool says_short = words_mention("short shorts", articulation->label);
    merit *= articulations_weight(
        (lead->mentions & ~common) | articulations_in_label(articulation->label), wish);
    merit *= says_short || is_short(lead->first_note) ? SHORT_WEIGHT : 1.0;
    merit *= words_mention("sus sustain sustained long normal", articulation->label)
                 ? SUSTAIN_WEIGHT
                 : 1.0;
    return is_initial ? merit * INITIAL_WEIGHT : merit;
}

static const SfzArticulation *find_main(const Articulations *all, NoteKind wish) {
    uint32_t common = UINT32_MAX;
    for (size_t i = 0; i < all->count; i++) {
        common &= all->at[i].lead->mentions;
    }
    const SfzArticulation *best = all->at;
    double best_merit = 0.0;
    for (size_t i = 0; all->count > 1 && i < all->count; i++) {
        const double merit = merit_of(all, &all->at[i], common, wish);
        if (merit > best_merit) {
            best_merit = merit;
            best = &all->at[i];
        }
    }
    return best;
}

/* 2 for a whole label, setting or number, 1 for a part of the label, else 0. */
static int match_of(const SfzArticulation *articulation, const char *wish) {
    if (c_strcasecmp(articulation->label, wish) == 0 ||
        c_strcasecmp(articulation->setting, wish) == 0 || strcmp(articulation->number, wish) == 0) {
        return 2;
    }
    const bool is_number = wish[strspn(wish, "0123456789")] == '\0';
    return !is_number && c_strcasestr(articulation->label, wish) != NULL;
}

/* Returns how many match best. Of equal matches, those that move no controller count. */
static size_t find_wish(const Articulations *all, const char *wish, const SfzArticulation **found) {
    size_t count = 0;
    for (int rank = 4; rank > 0 && count == 0; rank--) {
        for (size_t i = 0; i < all->count; i++) {
            if (2 * match_of(&all->at[i], wish) - moves_controller(all, &all->at[i].state) ==
                rank) {
                *found = &all->at[i];
                count++;
            }
        }
    }
    return count;
}

static void name_of(const SfzArticulation *articulation, char name[static LABEL_SIZE]) {
    if (articulation->label[0] == '\0') {
        (void)c_snprintf(name, LABEL_SIZE, "'%.90s'", articulation->setting);
    } else {
        (void)c_snprintf(name, LABEL_SIZE, "'%.40s' (%.48s)", articulation->label,
                         articulation->setting);
    }
}

static void list_others(const Articulations *all, const SfzArticulation *chosen, const Log *log) {
    for (size_t i = 0; i < all->count; i++) {
        char name[LABEL_SIZE];
        name_of(&all->at[i], name);
        if (&all->at[i] != chosen) {
            log_notice(log, "--preset can choose %s, with %s", name,
                       path_name(all->at[i].lead->first_note->path));
        }
    }
}

static void fill(const Articulations *all, const SfzArticulation *chosen, SfzChoice *choice) {
    const SfzInstrument *const instrument = all->instrument;
    choice->count = all->count;
    name_of(chosen, choice->name);
    choice->state = chosen->state;
    for (size_t i = 0; i < instrument->part_count; i++) {
        choice->gains[i] =
            chosen->has[i] ? part_gain(&instrument->parts[i], &instrument->controls, &chosen->state)
                           : 0.0;
        const SfzArticulation *const owner = all->owners[i];
        if (owner != NULL) {
            name_of(owner, choice->owners[i]);
        }
    }
}

static bool choose(const Articulations *all, const Selection *selection, const Log *log,
                   SfzChoice *choice, Error *error) {
    const char *const wish = selection->preset;
    const SfzArticulation *chosen = wish == NULL ? find_main(all, selection->note_kind) : all->at;
    const size_t count = wish != NULL ? find_wish(all, wish, &chosen) : 1;
    if (count != 1) {
        list_others(all, NULL, log);
        return error_set(error, "%s articulation or program matches --preset '%s'",
                         count == 0 ? "no" : "more than one", wish);
    }
    fill(all, chosen, choice);
    if (wish == NULL && all->count > 1) {
        log_warning(log, "%zu articulations or programs: using %s; choose with --preset",
                    all->count, choice->name);
        list_others(all, chosen, log);
    }
    return true;
}

bool instrument_choose(const SfzInstrument *instrument, const Selection *selection, const Log *log,
                       SfzChoice *choice, Error *error) {
    Articulations all = {
        instrument, initial_state(instrument),
        .at = memory_new(instrument->part_count + 1, sizeof(SfzArticulation), error)};
    if (all.at == NULL) {
        return false;
    }
    find_all(&all);
    const bool chosen = choose(&all, selection, log, choice, error);
    free(all.at);
    return chosen;
}

bool choice_admits(const SfzChoice *choice, const SfzInstrument *instrument, const Part *part) {
    for (int32_t input = SFZ_CONTROLLER_LIMIT; input < SFZ_INPUT_COUNT; input++) {
        const Condition *const condition = gate_find(&part->gate, input);
        const int value = choice->state.values[input];
        /* A held key may be the note that a slur comes from. */
        if (condition != NULL && input != SFZ_HELD_SWITCH && value != SFZ_NO_KEY &&
            condition_gain(condition, &instrument->controls, value) <= 0) {
            return false;
        }
    }
    return true;
}
