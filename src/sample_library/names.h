/* What a sound file's path says about its note; docs/reference/libraries.md lists the spellings. */
#ifndef GLOOO_SAMPLE_LIBRARY_NAMES_H
#define GLOOO_SAMPLE_LIBRARY_NAMES_H

#include "sample_library/words.h"

#include <stdbool.h>
#include <stdint.h>

/* Ways to read a pitch. Only the sounds can tell which one a library means. */
typedef enum {
    READING_LAST_NOTE,
    READING_FIRST_NOTE,
    READING_SPLIT_NOTE,  /* "C#_4" */
    READING_FREQUENCY,   /* "220.00" or "220Hz", as the nearest note */
    READING_LAST_NUMBER, /* and then the numbers before it */
    READING_COUNT = READING_LAST_NUMBER + 5,
} Reading;

/* NAN stands for what the name does not have. */
typedef struct {
    float pitches[READING_COUNT];
    float next_numbers[READING_COUNT];     /* directly after each pitch: perhaps a velocity */
    float previous_numbers[READING_COUNT]; /* and directly before it */
    float dynamic;                         /* as a velocity; "v0" gives 0 */
    bool dynamic_is_doubtful;              /* "F" may be a key, and "piano" an instrument */
} NameHints;

NameHints names_read(const char *relative_path);

/* The words of a path that are no number, note or dynamic. */
void names_other_words(Words *others, const char *relative_path);

/* A hash that is equal for paths that differ only in notes and numbers, such as the recordings of
 * one string or one microphone. */
uint32_t names_series(const char *path);

/* The same for paths that may differ in their dynamics too. */
uint32_t names_subject(const char *path);

#endif
