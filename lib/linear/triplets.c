/* Assembly of a sum of dense blocks into triplets. */
#include "linear/sparse.h"

/* One row of a block. */
typedef struct BlockRow {
    const struct BlockRow *next; /* the next that adds to the same row of the matrix */
    int width;
    const int *unknowns;
    const double *entries;
} BlockRow;

int64_t sparsity_triplets(const Sparsity *s, const double entries[], int rows[], int columns[],
                          double values[])
{
    SCRATCH_POOL(scratch);
    const BlockRow **block_rows = NEW(scratch, const BlockRow *, s->size);
    BlockRow *unused = NEW(scratch, BlockRow, s->block_start[s->block_count]);
    for (int b = 0; b < s->block_count; b++) {
        const int *unknowns = s->unknowns + s->block_start[b] - 1;
        for (int i = 0, width = s->block_start[b + 1] - s->block_start[b]; i < width;
             i++, entries += width) {
            *unused = (BlockRow){block_rows[unknowns[i] - 1], width, unknowns, entries};
            block_rows[unknowns[i] - 1] = unused++;
        }
    }

    int64_t count = 0,
            *last_entry = NEW(scratch, int64_t, s->size); /* each column's last entry, plus 1 */
    for (int row = 0; row < s->size; row++)
        for (const BlockRow *part = block_rows[row]; part; part = part->next)
            for (int j = 0; j < part->width; j++) {
                int column = part->unknowns[j] - 1;
                if (!last_entry[column] || rows[last_entry[column] - 1] != row) {
                    rows[count] = row;
                    columns[count] = column;
                    values[count] = 0;
                    last_entry[column] = ++count;
                }
                values[last_entry[column] - 1] += part->entries[j];
            }
    return count;
}
