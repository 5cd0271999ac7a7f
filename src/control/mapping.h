/* Rules that turn a controller's own messages into events, as docs/reference/config.md describes
 * them.
 */
#ifndef GLOOO_CONTROL_MAPPING_H
#define GLOOO_CONTROL_MAPPING_H

#include "control/message.h"
#include "control/pattern.h"

enum {
    MAPPING_TERM_LIMIT = 512,
    MAPPING_POINT_LIMIT = 16,
};

typedef enum {
    TERM_INPUT,
    TERM_SUM,
    TERM_PRODUCT,
    TERM_MAX,
} TermKind;

typedef enum {
    CURVE_POWER,
    CURVE_EXPONENTIAL, /* equal ratios; the points have one sign */
    CURVE_ZONES,       /* each point holds for an equal share of the way */
} CurveKind;

/* From the range `in` to the way between two points, or to one of several. */
typedef struct {
    float in[2];
    bool ignores_outside;
    bool is_inverted;
    CurveKind curve;
    float power;
    float points[MAPPING_POINT_LIMIT];
    uint32_t point_count; /* 0 leaves the value as it is */
    float step;           /* the result is rounded to a multiple of it; 0 for none */
} Shaping;

typedef enum {
    TARGET_NONE,    /* the term is a part of another */
    TARGET_NOTHING, /* its messages are taken and have no effect */
    TARGET_VALUE,   /* the result is the event's last value */
    TARGET_PAIR,    /* the same, and the argument before the input's is the first value */
    TARGET_BUTTON,  /* a result above 0 sends the event as it is */
} TargetKind;

typedef struct {
    TermKind kind;
    uint32_t size; /* its parts follow it; this counts them all, and itself */
    char address[PATTERN_LIMIT + 1];
    uint32_t argument; /* from 0 */
    float start;       /* the input before its first message */
    Shaping shape;
    TargetKind target;
    Event event;
} Term;

/* A rule is a term with a target. Zeroed, the mapping is empty. */
typedef struct {
    Term terms[MAPPING_TERM_LIMIT];
    size_t term_count;
} Mapping;

/* A mapping at work. Zeroed, it has no rules. */
typedef struct {
    Mapping mapping;
    double inputs[MAPPING_TERM_LIMIT]; /* the last value that was not ignored; NAN before that */
    double results[MAPPING_TERM_LIMIT];
    bool is_fresh[MAPPING_TERM_LIMIT]; /* the result has not been passed on yet */
} Mapper;

/* Copies the mapping. An input that the one before read too keeps its value. */
void mapper_set(Mapper *mapper, const Mapping *mapping);

/* True if some rule reads this address. */
bool mapping_reads(const Mapping *mapping, const char *address);

/* Rules with one input send their event at once. Fails if an argument that a rule reads is missing
 * or unfit; the other rules still apply. */
MUST_CHECK bool mapper_take(Mapper *mapper, const Message *message, EventSink *sink, void *context,
                            Error *error);

/* Ends a group of simultaneous messages: rules that combine inputs send their event now, so that
 * no mix of old and new values is ever heard. */
void mapper_finish(Mapper *mapper, EventSink *sink, void *context);

#endif
