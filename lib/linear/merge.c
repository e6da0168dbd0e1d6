/* Summation of a sparse matrix's repeated entries. */
#include "linear/sparse.h"

int64_t sparsity_merge(const Sparsity *s, const double entries[], int rows[], int columns[], double values[])
{
    SCRATCH_POOL(scratch);
    int64_t *ends = NEW(scratch, int64_t, s->size + 1), *by_row = NEW(scratch, int64_t, s->count);
    for (int64_t k = 0; k < s->count; k++)
        ends[s->rows[k]]++;
    for (int i = 0; i < s->size; i++)
        ends[i + 1] += ends[i];
    for (int64_t k = 0; k < s->count; k++)
        by_row[ends[s->rows[k] - 1]++] = k;

    int64_t count = 0, *latest = NEW(scratch, int64_t, s->size); /* each column's last entry, plus 1 */
    for (int64_t k = 0; k < s->count; k++) {
        int row = s->rows[by_row[k]] - 1, column = s->columns[by_row[k]] - 1;
        if (!latest[column] || rows[latest[column] - 1] != row) {
            rows[count] = row;
            columns[count] = column;
            values[count] = 0;
            latest[column] = ++count;
        }
        values[latest[column] - 1] += entries[by_row[k]];
    }
    return count;
}
