/* The text files that stand for large ones in a clone made without Git LFS. */
#ifndef GLOOO_IO_LFS_H
#define GLOOO_IO_LFS_H

#include "base/error.h"

#define LFS_ADVICE "install Git LFS and run 'git lfs pull' in the clone"

bool lfs_is_pointer(const char *path);

/* Says what such a file is and what to do, without its path. Returns false. */
bool lfs_report_pointer(Error *error);

#endif
