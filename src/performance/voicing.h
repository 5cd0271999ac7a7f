/* Makes the sound at one node of the grid. */
#ifndef GLOOO_PERFORMANCE_VOICING_H
#define GLOOO_PERFORMANCE_VOICING_H

#include "donors.h"

/* Fills a zeroed sound, at an RMS of `level_db`: its spectrum and brightness axis from the map, the
 * rest from the donors. `name` serves if no donor lends its own. */
MUST_CHECK bool voicing_make(Sound *sound, const Node *node, float level_db, const Cwm *map,
                             const Donors *donors, const char *name, Error *error);

#endif
