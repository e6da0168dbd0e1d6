/* An array that lies in a nameless file in TMPDIR, and is in memory only while it is open. */
#pragma once

#include "base/pool.h"

typedef struct Spill Spill;

/* Of zeros. The disk's room is taken at once, so no later write can fail for it. */
Status spill_new(Pool *pool, size_t bytes, Spill **spill, Error *error);

/* It stays open until the pool ends. */
void *spill_open(Pool *pool, const Spill *spill);

/* The bytes that this rank may spill: none if TMPDIR is itself kept in memory. */
double spill_room(void);
