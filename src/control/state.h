/* The last value of every control, to answer queries and to restore a new engine. */
#ifndef GLOOO_CONTROL_STATE_H
#define GLOOO_CONTROL_STATE_H

#include "base/limits.h"
#include "control/message.h"

enum {
    LINE_SETTING_COUNT = CONTROL_PEDALLED - CONTROL_KEYBOARD + 1
};

/* Of one instrument. */
typedef struct {
    uint32_t instrument;
    float values[CONTROL_COUNT]; /* of the controls that have one value for all lines */
    float pitches[VOICE_LIMIT + 1];
    float note_pitches[VOICE_LIMIT + 1]; /* as /note began it; NAN if it did not */
    float intensities[VOICE_LIMIT + 1];
    float line_settings[VOICE_LIMIT + 1][LINE_SETTING_COUNT]; /* from CONTROL_KEYBOARD on */
    bool partial_is_off[PARTIAL_LIMIT];
} ControlState;

void control_state_init(ControlState *state, uint32_t instrument);

/* Passes over the events of other instruments. */
void control_state_apply(ControlState *state, const Event *event);

/* The same for the states of all instruments. */
void control_states_apply(ControlState states[static INSTRUMENT_LIMIT], const Event *event);

/* True if /note with this pitch and a velocity of 0 would end the line's note. */
bool control_state_has_pitch(const ControlState *state, uint32_t line, float pitch);

/* Visits the events that lead from one state to the other, those that start notes last. A value is
 * NAN where `to` leaves it to the model. Safe on the audio thread. */
void control_state_visit_changes(const ControlState *from, const ControlState *to, EventSink *visit,
                                 void *context);

/* True if the message names a control and leaves out its value. */
bool control_state_is_query(const Message *message);

/* Answers a query with the message that would set the present value. The reply borrows the query's
 * address. */
MUST_CHECK bool control_state_answer(const ControlState *state, const Message *query,
                                     float intensity_scale, Message *reply, Error *error);

#endif
