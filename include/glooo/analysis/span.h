#ifndef GLOOO_ANALYSIS_SPAN_H
#define GLOOO_ANALYSIS_SPAN_H

#include <stddef.h>

/* Frames or samples from `first` to before `end`. */
typedef struct {
    size_t first;
    size_t end;
} Span;

static inline size_t span_length(Span span) {
    return span.end > span.first ? span.end - span.first : 0;
}

/* The middle of the index-th of `count` equal pieces. */
static inline size_t span_spread(Span span, size_t index, size_t count) {
    return span.first + span_length(span) * (2 * index + 1) / (2 * count);
}

#endif
