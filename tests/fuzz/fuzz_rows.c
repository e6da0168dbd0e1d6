/* The rows of a query. */
#include "fuzz.h"

#include "../../tools/lutgen/query_rows.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    const char *path = fuzz_file(input);
    (void)rows_read(pool, path, 1, &(QueryRows){0}, error);
    return rows_read(pool, path, 2, &(QueryRows){0}, error);
}
