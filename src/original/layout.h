/* The names and sizes that reading and writing the original's folder share. */
#ifndef GLOOO_ORIGINAL_LAYOUT_H
#define GLOOO_ORIGINAL_LAYOUT_H

#define ASSIGNMENT_PATTERN "sample-assignment*.txt"
#define SOUND_FOLDER "yaml"

/* What the layout has no place for goes into this file, and under this key of a sound's file. */
#define EXTRAS_FILE "glooo-extras.yml"
#define EXTRAS_KEY "glooo"

enum {
    DYNAMIC_COUNT = 4,
    NOTE_MAX = 139,
    SOUND_FILE_LIMIT_MIB = 16,
    ORIGINAL_RATE_HZ = 96000,
    ORIGINAL_HOP = 256,
};

static inline float dynamic_intensity(unsigned dynamic) {
    return (float)(dynamic + 1) / DYNAMIC_COUNT;
}

#endif
