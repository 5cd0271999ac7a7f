/* The segments of one recorded note. */
#ifndef GLOOO_LIBRARY_MARKERS_H
#define GLOOO_LIBRARY_MARKERS_H

/* Seconds from the start of the file, in rising order. A note that is cut off while it still
 * sounds has release_s == end_s. */
typedef struct {
    double attack_s;  /* label A */
    double sustain_s; /* label C */
    double release_s; /* label D */
    double end_s;     /* label B */
} Markers;

#endif
