/* Repairs the original tracker's faults in a sound's trajectories. */
#ifndef GLOOO_COMPAT_TXT_REPAIR_H
#define GLOOO_COMPAT_TXT_REPAIR_H

#include "compat/txt_table.h"
#include "model/sound.h"

/* Rewrites the span's rows of the tables; see docs/reference/glooo-synth-compatibility.md. */
ReadingResult txt_repair(TxtTable tables[static TXT_KIND_COUNT], const TxtSpan *span,
                         const Sound *sound, Error *error);

#endif
