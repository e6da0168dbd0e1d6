/* Out-of-core storage: an array that lies in an unlinked file in TMPDIR, and is mapped into memory
 * only while it is open. */
#pragma once

#include "base/pool.h"

typedef struct DiskArray DiskArray;

/* Creates an array of zeros. The disk space is reserved at once, so no later write can find the
 * disk full. */
Status disk_array_new(Pool *pool, size_t bytes, DiskArray **array, Error *error);

/* Maps the array into memory until the pool ends. */
void *disk_array_open(Pool *pool, const DiskArray *array);

/* The bytes of disk that this rank may use; 0 if TMPDIR is itself kept in memory. */
double disk_array_available_bytes(void);
