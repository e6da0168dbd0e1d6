/* Ownership. Every object is made in a pool, and ends when that pool is freed.
 *
 * A constructor takes the pool that is to own its result. Work space goes in a SCRATCH_POOL, which
 * is freed on every way out of its block, so an early return leaks nothing. A pool belongs to one
 * thread at a time. */
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct Pool Pool;

/* A pool with a parent is freed with its parent. Any other pool is freed by pool_free. */
Pool *pool_new(Pool *parent);
void pool_free(Pool **pool);

/* Destroys all that the pool holds, newest first, and keeps the pool. */
void pool_clear(Pool *pool);

/* Zeroed memory. Never null: see pool_on_exhaustion. */
void *pool_allocate(Pool *pool, size_t count, size_t size) __attribute__((returns_nonnull));
/* Uninitialised memory, for data that is written before it is read. */
void *pool_reserve(Pool *pool, size_t count, size_t size) __attribute__((returns_nonnull));

/* Uninitialised memory that no pool owns, for data that must be freed early. The caller frees
 * it. */
void *pool_allocate_unowned(size_t count, size_t size) __attribute__((returns_nonnull));
void *pool_copy(Pool *pool, const void *items, size_t count, size_t size);
char *pool_format(Pool *pool, const char *format, ...) PRINTF_LIKE(2);

/* Makes room for item number `count` in an array that has been built by this function alone.
 * Returns the array, which may have moved. */
void *pool_extend(Pool *pool, void *items, size_t count, size_t size);

/* Makes the pool the owner of an object that a library has made. */
void pool_adopt(Pool *pool, void *object, void (*destroy)(void *));

/* The handler runs when the system refuses memory, to us or to a library, and must not return. */
void pool_on_exhaustion(void (*handler)(void));
_Noreturn void pool_exhausted(void);

#define NEW(pool, Type, count) ((Type *)pool_allocate(pool, (size_t)(count), sizeof(Type)))

// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration
#define SCRATCH_POOL(name) __attribute__((cleanup(pool_free))) Pool *name = pool_new(NULL)

/* Appends a zeroed item to `array`, counts it, and gives its address. */
#define APPEND(pool, array, count) \
    ((array) = pool_extend(pool, array, (size_t)(count), sizeof *(array)), &(array)[(count)++])

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
