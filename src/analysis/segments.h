/* Attack, sustain and release, from a note's loudness. */
#ifndef GLOOO_ANALYSIS_SEGMENTS_H
#define GLOOO_ANALYSIS_SEGMENTS_H

#include "glooo/library/markers.h"

#include "loudness.h"

Markers segments_find(const Loudness *loudness);

#endif
