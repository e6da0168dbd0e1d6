/* An array that lies in a nameless file in TMPDIR, and is in memory only while it is open. */
#pragma once

#include "base/pool.h"

typedef struct DiskArray DiskArray;

/* Of zeros. The disk's room is taken at once, so no later write can fail for it. */
Status disk_array_new(Pool *pool, size_t bytes, DiskArray **spill, Error *error);

/* It stays open until the pool ends. */
void *disk_array_open(Pool *pool, const DiskArray *spill);

/* The bytes that this rank may spill: none if TMPDIR is itself kept in memory. */
double disk_array_room(void);
