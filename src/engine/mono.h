/* An instrument's sound as one channel, for code that measures it. */
#ifndef GLOOO_ENGINE_MONO_H
#define GLOOO_ENGINE_MONO_H

#include "engine/engine.h"

#define MONO_PORTS ((PortCounts){1, 1})

/* Writes the samples from `first` to before `end`. The engine's first instrument has MONO_PORTS. */
void engine_render_mono(Engine *engine, float *samples, size_t first, size_t end);

#endif
