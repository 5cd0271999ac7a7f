/* An address with arguments, as OSC, scores and presets give it, and its way to an Event. */
#ifndef GLOOO_CONTROL_MESSAGE_H
#define GLOOO_CONTROL_MESSAGE_H

#include "base/error.h"
#include "control/controls.h"
#include "model/file/named_model.h"

enum {
    MESSAGE_ARGUMENT_LIMIT = 32
};

#define INSTRUMENT_PREFIX "instrument/"

typedef struct {
    const char *string; /* NULL if the argument is `number`; a string may spell a number too */
    double number;
} Argument;

/* Owns none of its texts. */
typedef struct {
    const char *address;
    size_t argument_count;
    Argument arguments[MESSAGE_ARGUMENT_LIMIT];
} Message;

/* Fails if the message is full. */
MUST_CHECK bool message_add(Message *message, Argument argument, Error *error);

/* True if the address is `wanted`, in any letter case, with or without its first slash. */
bool message_is_for(const Message *message, const char *wanted);

/* True if the address is that of a model, such as /instrument/2/morph_model. */
bool message_find_slot(const Message *message, ModelSlot *slot);

/* Sets the control, line and instrument that the address names, and zeroes the values. */
MUST_CHECK bool message_find_control(const Message *message, Event *event, Error *error);

/* Fails if an instrument, counted from 0, is not among `count`. */
MUST_CHECK bool message_check_instrument(uint32_t instrument, uint32_t count, Error *error);

/* A finite number, also from a string such as 0.5 or off. */
MUST_CHECK bool message_read_number(const Argument *argument, double *number, Error *error);

/* Clamps a number to the argument's range, and rounds it if that takes whole ones. */
float message_fit_number(const ArgumentSpec *spec, double number);

/* One argument as the value of an event. */
MUST_CHECK bool message_read_value(const ArgumentSpec *spec, const Argument *argument, float *value,
                                   Error *error);

/* Clamps numbers to their range; refuses NaN, infinity, unknown modes and a wrong number of
 * arguments. An intensity is divided by `intensity_scale` first. */
MUST_CHECK bool message_to_event(const Message *message, float intensity_scale, Event *event,
                                 Error *error);

/* Why a valid event is hardly what its sender meant, or NULL. */
const char *message_doubt(const Event *event);

#endif
