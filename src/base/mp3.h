/* What libsndfile leaves undone for MP3 files. */
#ifndef GLOOO_BASE_MP3_H
#define GLOOO_BASE_MP3_H

#include <stdbool.h>
#include <sys/types.h>

/* Whether the file is an MP3 that states more bytes than its `size`. */
bool mp3_promises_more(int descriptor, off_t size);

/* libmpg123 prints its complaints on stderr, and libsndfile 1.2 has no switch for that. It finds
 * this function before the library's own, and gets a decoder that is quiet. */
void *mpg123_new(const char *decoder, int *status);

#endif
