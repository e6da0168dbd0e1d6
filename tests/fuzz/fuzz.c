/* The entry point that libFuzzer calls. Besides what the sanitizers find, it aborts on a refusal
 * whose message is empty or has several lines. */
#include "fuzz.h"

#include "base/machine.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size);

const char *fuzz_file(const Bytes *bytes)
{
    static char name[32];
    static int descriptor;
    if (!*name) {
        descriptor = memfd_create("input", 0);
        snprintf(name, sizeof name, "/proc/self/fd/%d", descriptor);
    }
    if (ftruncate(descriptor, 0) != 0 ||
        pwrite(descriptor, bytes->data, bytes->size, 0) != (ssize_t)bytes->size)
        abort();
    return name;
}

const Dataset *fuzz_fixture(int slot, const char *path)
{
    static Pool *pool;
    static Dataset datasets[8];
    Error error;
    pool = pool ? pool : pool_new(NULL);
    if (!datasets[slot].kind &&
        dataset_read(pool, path, DATASET_ANY, &datasets[slot], &error) != STATUS_OK) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    return &datasets[slot];
}

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size)
{
    SCRATCH_POOL(pool);
    Error error = {{0}};
    Bytes input = {"input", memcpy(NEW(pool, char, size + 1), data, size), size};
    machine_use_threads(1);
    if (fuzz_read(pool, &input, &error) != STATUS_OK &&
        (!*error.message || strchr(error.message, '\n')))
        abort();
    return 0;
}
