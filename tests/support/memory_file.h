/* A file for a reader under test, which leaves nothing on the disk. */
#ifndef GLOOO_TESTS_SUPPORT_MEMORY_FILE_H
#define GLOOO_TESTS_SUPPORT_MEMORY_FILE_H

/* The path of a file that holds the text, until the next call. */
const char *memory_file(const char *text);

#endif
