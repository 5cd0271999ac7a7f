#include "sample_library/sfz/sfz_gate.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "dsp/units.h"
#include "sample_library/sfz/sfz_value.h"
#include "sample_library/words.h"

#include <math.h>
#include <string.h>

enum {
    NUMBERED = -1, /* the opcode ends in a controller's number */
    GAIN_LIMIT_DB = 144,
    /* These stand for velocity, key, random numbers and the like, which no player sets. */
    FIRST_NOTE_CONTROLLER = 130,
    LAST_NOTE_CONTROLLER = 142,
};

static const struct {
    const char *opcodes;
    int32_t input;
    ConditionTerm term;
    float scale;
} OPCODES[] = {
    {"locc", NUMBERED, TERM_LOW, 1},
    {"hicc", NUMBERED, TERM_HIGH, 1},
    {"lohdcc", NUMBERED, TERM_LOW, MIDI_MAX},
    {"hihdcc", NUMBERED, TERM_HIGH, MIDI_MAX},
    {"xfin_locc", NUMBERED, TERM_FADE_IN_LOW, 1},
    {"xfin_hicc", NUMBERED, TERM_FADE_IN_HIGH, 1},
    {"xfout_locc", NUMBERED, TERM_FADE_OUT_LOW, 1},
    {"xfout_hicc", NUMBERED, TERM_FADE_OUT_HIGH, 1},
    {"amplitude_oncc amplitude_cc", NUMBERED, TERM_AMPLITUDE, 0.01F},
    {"amplitude_curvecc", NUMBERED, TERM_AMPLITUDE_CURVE, 1},
    {"gain_cc gain_oncc volume_oncc volume_cc", NUMBERED, TERM_GAIN_DB, 1},
    {"gain_curvecc volume_curvecc", NUMBERED, TERM_GAIN_CURVE, 1},
    {"sw_last sw_lolast", SFZ_LAST_SWITCH, TERM_LOW, 1},
    {"sw_last sw_hilast", SFZ_LAST_SWITCH, TERM_HIGH, 1},
    {"sw_down", SFZ_HELD_SWITCH, TERM_LOW, 1},
    {"sw_down", SFZ_HELD_SWITCH, TERM_HIGH, 1},
    {"sw_up", SFZ_HELD_SWITCH, TERM_EXCEPT, 1},
    {"loprog", SFZ_PROGRAM, TERM_LOW, 1},
    {"hiprog", SFZ_PROGRAM, TERM_HIGH, 1},
    {"lochan", SFZ_CHANNEL, TERM_LOW, 1},
    {"hichan", SFZ_CHANNEL, TERM_HIGH, 1},
    {"lochanaft", SFZ_AFTERTOUCH, TERM_LOW, 1},
    {"hichanaft", SFZ_AFTERTOUCH, TERM_HIGH, 1},
};

static const Condition OPEN_CONDITION = {.terms = {[TERM_LOW] = SFZ_NO_KEY,
                                                   [TERM_HIGH] = MIDI_MAX,
                                                   [TERM_FADE_OUT_LOW] = MIDI_MAX,
                                                   [TERM_FADE_OUT_HIGH] = MIDI_MAX,
                                                   [TERM_AMPLITUDE] = NAN,
                                                   [TERM_EXCEPT] = NAN}};

void controls_init(SfzControls *controls) {
    int16_t *const values = controls->initial.values;
    values[7] = 100; /* volume, pan and expression start as in General MIDI */
    values[10] = 64;
    values[11] = MIDI_MAX;
    values[SFZ_LAST_SWITCH] = values[SFZ_HELD_SWITCH] = SFZ_NO_KEY;
    values[SFZ_CHANNEL] = 1;
    for (size_t value = 0; value <= MIDI_MAX; value++) {
        const float x = (float)value / MIDI_MAX;
        const float built_in[] = {x, 2 * x - 1, 1 - x, 1 - 2 * x, x * x, sqrtf(x), sqrtf(1 - x)};
        for (size_t curve = 0; curve < SFZ_CURVE_LIMIT; curve++) {
            controls->curves[curve][value] = curve < COUNT_OF(built_in) ? built_in[curve] : x;
        }
    }
}

static int16_t midi_value(double number) {
    return (int16_t)fmin(fmax(round(number), SFZ_NO_KEY), MIDI_MAX);
}

static bool check_controller(const SfzOpcode *opcode, const char *name, Error *error) {
    return opcode->number < SFZ_CONTROLLER_LIMIT ||
           error_set(error, "%s: controllers are numbered up to the limit of %d", name,
                     SFZ_CONTROLLER_LIMIT - 1);
}

bool controls_set(SfzControls *controls, const char *opcode, const char *value, Error *error) {
    const SfzOpcode split = sfz_split_opcode(opcode);
    const bool is_switch = strcmp(opcode, "sw_default") == 0;
    if (!is_switch &&
        (split.number < 0 || !words_listed("label_cc set_cc set_hdcc set_realcc", split.stem))) {
        return true;
    }
    if (!check_controller(&split, opcode, error)) {
        return false;
    }
    if (strcmp(split.stem, "label_cc") == 0) {
        (void)c_snprintf(controls->labels[split.number], LABEL_SIZE, "%s", value);
        return true;
    }
    double number = 0.0;
    if (!sfz_read_number(opcode, value, is_switch, &number, error)) {
        return false;
    }
    const bool is_fraction = words_listed("set_hdcc set_realcc", split.stem);
    controls->initial.values[is_switch ? SFZ_LAST_SWITCH : split.number] =
        midi_value(is_fraction ? number * MIDI_MAX : number);
    return true;
}

void controls_set_curve(SfzControls *controls, size_t index, const float points[MIDI_MAX + 1]) {
    float *const curve = controls->curves[index];
    curve[0] = isnan(points[0]) ? 0 : points[0];
    size_t known = 0;
    for (size_t next = 1; next <= MIDI_MAX; next++) {
        if (isnan(points[next]) && next < MIDI_MAX) {
            continue;
        }
        const float rise = (isnan(points[next]) ? 1 : points[next]) - curve[known];
        for (size_t i = known + 1; i <= next; i++) {
            curve[i] = curve[known] + rise * (float)(i - known) / (float)(next - known);
        }
        known = next;
    }
}

const Condition *gate_find(const Gate *gate, int32_t input) {
    for (size_t i = 0; i < gate->count; i++) {
        if (gate->conditions[i].input == input) {
            return &gate->conditions[i];
        }
    }
    return NULL;
}

static bool set_term(Gate *gate, int32_t input, ConditionTerm term, double number, Error *error) {
    const Condition *const old = gate_find(gate, input);
    if (old == NULL && gate->count == CONDITION_LIMIT) {
        return error_set(error, "a region depends on more than the limit of %d controllers",
                         CONDITION_LIMIT);
    }
    const size_t index = old != NULL ? (size_t)(old - gate->conditions) : gate->count++;
    Condition *const condition = &gate->conditions[index];
    if (old == NULL) {
        *condition = OPEN_CONDITION;
        condition->input = input;
    }
    condition->terms[term] = (float)fmin(fmax(number, -GAIN_LIMIT_DB), SFZ_CURVE_LIMIT - 1);
    return true;
}

bool gate_set(Gate *gate, const char *opcode, const char *value, Error *error) {
    const SfzOpcode split = sfz_split_opcode(opcode);
    if (split.number >= FIRST_NOTE_CONTROLLER && split.number <= LAST_NOTE_CONTROLLER) {
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(OPCODES); i++) {
        if ((OPCODES[i].input == NUMBERED) != (split.number >= 0) ||
            !words_listed(OPCODES[i].opcodes, split.stem)) {
            continue;
        }
        const int32_t input = split.number >= 0 ? split.number : OPCODES[i].input;
        double number = 0.0;
        if (!check_controller(&split, opcode, error) ||
            !sfz_read_number(opcode, value, strncmp(opcode, "sw_", 3) == 0, &number, error) ||
            !set_term(gate, input, OPCODES[i].term, number * OPCODES[i].scale, error)) {
            return false;
        }
    }
    return true;
}

bool condition_has_range(const Condition *condition) {
    return condition->terms[TERM_LOW] > 0 || condition->terms[TERM_HIGH] < MIDI_MAX;
}

bool condition_has_fade(const Condition *condition) {
    return condition->terms[TERM_FADE_IN_HIGH] > 0 ||
           condition->terms[TERM_FADE_OUT_LOW] < MIDI_MAX;
}

static double ramp(double value, double silent, double full) {
    if (value >= full) {
        return 1.0;
    }
    return value <= silent ? 0.0 : (value - silent) / (full - silent);
}

static double curve_at(const SfzControls *controls, float curve, int value) {
    return controls->curves[curve > 0 ? (size_t)curve : 0][value > 0 ? value : 0];
}

double condition_gain(const Condition *condition, const SfzControls *controls, int value) {
    const float *const terms = condition->terms;
    const float at = (float)value;
    if (at < terms[TERM_LOW] || at > terms[TERM_HIGH] || (value >= 0 && at == terms[TERM_EXCEPT])) {
        return 0.0;
    }
    if (condition->input >= SFZ_CONTROLLER_LIMIT) {
        return 1.0;
    }
    const double amplitude =
        isnan(terms[TERM_AMPLITUDE])
            ? 1.0
            : terms[TERM_AMPLITUDE] * curve_at(controls, terms[TERM_AMPLITUDE_CURVE], value);
    const double gain_db = terms[TERM_GAIN_DB] * curve_at(controls, terms[TERM_GAIN_CURVE], value);
    return ramp(at, terms[TERM_FADE_IN_LOW], terms[TERM_FADE_IN_HIGH]) *
           ramp(-at, -terms[TERM_FADE_OUT_HIGH], -terms[TERM_FADE_OUT_LOW]) * fabs(amplitude) *
           db_to_gain(gain_db);
}

int condition_peak(const Condition *condition, const SfzControls *controls, int start) {
    int peak = start;
    double highest = condition_gain(condition, controls, start);
    for (int step = 2; step <= 2 * (MIDI_MAX + 1) + 1; step++) {
        const int value = step % 2 == 0 ? start + step / 2 : start - step / 2;
        const double gain =
            value >= 0 && value <= MIDI_MAX ? condition_gain(condition, controls, value) : 0.0;
        if (gain > highest) {
            highest = gain;
            peak = value;
        }
    }
    return peak;
}

/* Beside a range or a crossfade, a gain only makes all layers swell alike. */
VelocityRange condition_reach(const Condition *condition, const SfzControls *controls) {
    Condition shape = *condition;
    if (condition_has_range(condition) || condition_has_fade(condition)) {
        shape.terms[TERM_AMPLITUDE] = NAN;
        shape.terms[TERM_GAIN_DB] = 0;
    }
    const double half = condition_gain(&shape, controls, condition_peak(&shape, controls, 0)) / 2;
    VelocityRange reach = {MIDI_MAX, 1};
    for (int value = 0; value <= MIDI_MAX; value++) {
        if (condition_gain(&shape, controls, value) >= half) {
            reach = (VelocityRange){fmin(reach.low, fmax(value, 1)), fmax(value, 1)};
        }
    }
    return reach;
}
