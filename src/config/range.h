/* Ranges of channels, programs and partials in a config. */
#ifndef GLOOO_CONFIG_RANGE_H
#define GLOOO_CONFIG_RANGE_H

#include "base/error.h"

#include <stdint.h>

/* Both ends belong to it. */
typedef struct {
    uint32_t first;
    uint32_t last;
} NumberRange;

/* The whole text must be one number such as 3 or a rising range such as 5-8, from 1 to `max`. */
MUST_CHECK bool range_parse(const char *text, uint32_t max, NumberRange *range);

#endif
