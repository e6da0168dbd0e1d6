/* A pool is a list of objects, each with its destructor. */
#include "base/pool.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

typedef struct Entry {
    struct Entry *older;
    void *object;
    void (*destroy)(void *);
} Entry;

struct Pool {
    Entry *newest;
};

static void (*exhaustion_handler)(void);

void pool_on_exhaustion(void (*handler)(void))
{
    exhaustion_handler = handler;
}

_Noreturn void pool_exhausted(void)
{
    if (exhaustion_handler)
        exhaustion_handler();
    abort();
}

static void *zeroed(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        pool_exhausted();
    return memory;
}

static void destroy_pool(void *pool)
{
    pool_clear(pool);
    free(pool);
}

Pool *pool_new(Pool *parent)
{
    Pool *pool = zeroed(1, sizeof *pool);
    if (parent)
        pool_adopt(parent, pool, destroy_pool);
    return pool;
}

void pool_free(Pool **pool)
{
    if (*pool)
        destroy_pool(*pool);
    *pool = NULL;
}

void pool_clear(Pool *pool)
{
    while (pool->newest) {
        Entry *entry = pool->newest;
        pool->newest = entry->older;
        entry->destroy(entry->object);
        free(entry);
    }
}

void pool_adopt(Pool *pool, void *object, void (*destroy)(void *))
{
    Entry *entry = zeroed(1, sizeof *entry);
    *entry = (Entry){pool->newest, object, destroy};
    pool->newest = entry;
}

/* Factors and Krylov vectors fill gigabytes, and with small pages their page faults take a sixth of
 * a solve. The system may ignore this advice. */
static void prefer_huge_pages(char *memory, size_t bytes)
{
    const size_t huge = 2 << 20;
    size_t skipped = -(uintptr_t)memory % huge;
    if (bytes >= skipped + huge)
        madvise(memory + skipped, (bytes - skipped) / huge * huge, MADV_HUGEPAGE);
}

void *pool_allocate(Pool *pool, size_t count, size_t size)
{
    void *memory = zeroed(count, size);
    prefer_huge_pages(memory, count * size);
    pool_adopt(pool, memory, free);
    return memory;
}

void *pool_allocate_unowned(size_t count, size_t size)
{
    void *memory = reallocarray(NULL, count ? count : 1, size ? size : 1);
    if (!memory)
        pool_exhausted();
    prefer_huge_pages(memory, count * size);
    return memory;
}

void *pool_reserve(Pool *pool, size_t count, size_t size)
{
    void *memory = pool_allocate_unowned(count, size);
    pool_adopt(pool, memory, free);
    return memory;
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = pool_reserve(pool, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *pool_format(Pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_allocate(pool, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

/* The capacity is implied: the array is full when its count is zero or a power of two. */
void *pool_extend(Pool *pool, void *items, size_t count, size_t size)
{
    if (count & (count - 1))
        return items;
    void *larger = pool_allocate(pool, count ? 2 * count : 1, size);
    return count ? memcpy(larger, items, count * size) : larger;
}
