/* Which files an output or a checkpoint may replace.
 *
 * An output may replace a file of its own kind, and a solution may also replace the earlier
 * results of a solve. Only a converged solution may replace a converged solution. All ranks call
 * these functions together. */
#pragma once

#include "io/dataset/dataset.h"
#include "io/dataset/file_kind.h"

/* Refuses, before the work starts, an output that could not be written, that would replace a
 * file which it may not replace, or that is the input. Only a solution may replace its own
 * input. */
Status destination_check(const char *path, FileKind kind, const char *input, Error *error);

/* Returns the path for unfinished work of that kind. It is `path`, with ".unconverged" appended
 * as often as is needed to spare the files that the work may not replace. */
const char *destination_of_unfinished(Pool *pool, const char *path, FileKind kind);

/* Writes a dataset to `*path`. Ctrl-C also ends the rest of a pipeline, so after an interrupt a
 * write to a stream may fail. The dataset then goes to `fallback`, or to TOOL-PID.nc if that is
 * null, and `*path` is changed to that name. */
Status dataset_write_with_fallback(Pool *pool, const Dataset *dataset, const char **path,
                                   const char *fallback, const char *tool, Error *error);

/* Checks the path of a checkpoint as destination_check does for an output. `*path` may be null,
 * and `kind` is that of the unfinished work. A checkpoint may replace the checkpoint of an
 * earlier run, even one that has converged. A converged solution that is solved in place is its
 * own checkpoint, and then `*path` becomes null. */
Status checkpoint_check(const char **path, FileKind kind, const char *input, const char *output,
                        Error *error);

/* Writes a run's last checkpoint, unless `path` is null or is the output. The file records its
 * own name, by which the next run tells a checkpoint from a result. A failure is only a warning. */
void checkpoint_write(const Dataset *dataset, const char *path, const char *output);
