/* Assembly of a sum of dense blocks into triplets. */
#include "linear/sparse.h"

/* One row of a block. */
typedef struct Strip {
    const struct Strip *next; /* another of the same row of the matrix */
    int width;
    const int *unknowns;
    const double *entries;
} Strip;

int64_t sparsity_triplets(const Sparsity *s, const double entries[], int rows[], int columns[],
                          double values[])
{
    SCRATCH_POOL(scratch);
    const Strip **strips = NEW(scratch, const Strip *, s->size);
    Strip *unused = NEW(scratch, Strip, s->block_start[s->block_count]);
    for (int b = 0; b < s->block_count; b++) {
        const int *unknowns = s->unknowns + s->block_start[b] - 1;
        for (int i = 0, width = s->block_start[b + 1] - s->block_start[b]; i < width;
             i++, entries += width) {
            *unused = (Strip){strips[unknowns[i] - 1], width, unknowns, entries};
            strips[unknowns[i] - 1] = unused++;
        }
    }

    int64_t count = 0,
            *latest = NEW(scratch, int64_t, s->size); /* each column's last entry, plus 1 */
    for (int row = 0; row < s->size; row++)
        for (const Strip *strip = strips[row]; strip; strip = strip->next)
            for (int j = 0; j < strip->width; j++) {
                int column = strip->unknowns[j] - 1;
                if (!latest[column] || rows[latest[column] - 1] != row) {
                    rows[count] = row;
                    columns[count] = column;
                    values[count] = 0;
                    latest[column] = ++count;
                }
                values[latest[column] - 1] += strip->entries[j];
            }
    return count;
}
