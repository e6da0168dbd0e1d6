/* Reading a user's table of measurements. */
#include "measurements.h"

#include "base/file.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_FILE_SIZE = 1 << 24 };

/* A separator of 0 stands for any run of blanks. With a tab or a comma, cells may be empty. */
static int split_cells(Pool *pool, char *line, char separator, char ***cells)
{
    if (separator)
        return text_split(pool, line, separator, cells);
    int count = 0;
    *cells = NULL;
    for (char *rest, *cell = strtok_r(line, " \t", &rest); cell;
         cell = strtok_r(NULL, " \t", &rest))
        *APPEND(pool, *cells, count) = cell;
    return count;
}

static Status read_row(int count, char *const cells[], Table *table, Error *error)
{
    if (count != table->column_count)
        return FAIL(error,
                    "it has %d values, and the header %d names; write - for one that is missing",
                    count, table->column_count);
    double *row = table_add_row(table, NULL);
    for (int c = 0; c < count; c++) {
        char *end;
        row[c] = strtod(cells[c], &end);
        if (!*cells[c] || !strcmp(cells[c], "-"))
            row[c] = NAN;
        else if (*end || isinf(row[c]))
            return FAIL(error,
                        "%.80s is '%.80s', which is no number; write - for one that is missing",
                        table->columns[c].name, cells[c]);
    }
    return STATUS_OK;
}

Status measurements_read(Pool *pool, const char *path, Table **table, Error *error)
{
    Bytes bytes;
    char *text;
    char separator = '\0';
    TRY(file_read(pool, path, MAX_FILE_SIZE, &bytes, error));
    if (text_decode(pool, bytes.data, bytes.size, &text, error) != STATUS_OK)
        return FAIL_AT(error, "%s", bytes.name);
    text = text_normalize(text);
    *table = table_new(pool, NULL);
    for (int number = 1; text; number++) {
        char *line = strsep(&text, "\n");
        line[strcspn(line, "#")] = '\0';
        if (!line[strspn(line, " \t")])
            continue;
        bool is_header = !(*table)->column_count;
        if (is_header && strpbrk(line, ",\t"))
            separator = strchr(line, ',') ? ',' : '\t';
        char **cells;
        int count = split_cells(pool, line, separator, &cells);
        if (is_header)
            for (int c = 0; c < count; c++)
                table_add_column(*table, (Column){cells[c], "", ""});
        else if (read_row(count, cells, *table, error) != STATUS_OK)
            return FAIL_AT(error, "%s:%d", bytes.name, number);
    }
    return (*table)->row_count
               ? STATUS_OK
               : FAIL(error,
                      "%s has no measurements; give it a line of names, and lines of numbers",
                      bytes.name);
}
