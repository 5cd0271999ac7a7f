/* The fundamental frequency of a whole note, without errors of an octave. */
#ifndef GLOOO_ANALYSIS_PERIOD_H
#define GLOOO_ANALYSIS_PERIOD_H

#include "glooo/analysis/span.h"
#include "glooo/base/recording.h"

/* Looks at a span of samples. `stated_hz` may be NAN. Gives 0 Hz if nothing in it repeats. */
MUST_CHECK bool period_find(const Recording *recording, Span samples, float stated_hz, float *f0_hz,
                            Error *error);

#endif
