/* Which files an output or a checkpoint may replace.
 *
 * An output replaces a file of its own kind, and a solution also replaces the earlier stages of a
 * solve. Nothing less than a converged solution replaces one. All ranks call these together. */
#pragma once

#include "io/dataset/dataset.h"
#include "io/dataset/file_kind.h"

/* Refuses, before the work starts, an output that could not be written, that would replace a file
 * which it may not, or that is the input. A solution may replace its input. */
Status destination_check(const char *path, FileKind kind, const char *input, Error *error);

/* Where unfinished work of that kind goes: to `path`, or beside it if it may not replace that. */
const char *destination_of_unfinished(Pool *pool, const char *path, FileKind kind);

/* The same check for a checkpoint, which may be null, and will hold unfinished work of that kind.
 * It may replace the checkpoint of an earlier run, even one that has converged. A converged
 * solution that is solved in place is its own checkpoint, and then `*path` becomes null. */
Status checkpoint_check(const char **path, FileKind kind, const char *input, const char *output,
                        Error *error);

/* Writes a run's last checkpoint, if `path` is not null. The file records its own name, by which
 * the next run tells it from a result. A failure is only a warning. */
void checkpoint_write(const Dataset *dataset, const char *path, const char *output);
