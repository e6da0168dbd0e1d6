/* The rows of a query. */
#include "fuzz.h"

#include "../../tools/lutgen/rows.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    const char *path = fuzz_file(input);
    (void)rows_read(pool, path, 1, &(Rows){0}, error);
    return rows_read(pool, path, 2, &(Rows){0}, error);
}
