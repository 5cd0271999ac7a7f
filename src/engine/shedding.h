/* What an engine leaves out when its host runs short of time. */
#ifndef GLOOO_ENGINE_SHEDDING_H
#define GLOOO_ENGINE_SHEDDING_H

#include <stdint.h>

/* Zeroed, it leaves out nothing. */
typedef struct {
    float partial_ratio;  /* upper partials below this share of the loudest voice fade out */
    uint32_t voice_limit; /* the least audible voices beyond it fade out; 0 for no limit */
} Shedding;

#endif
