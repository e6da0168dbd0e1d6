/* The kind of an existing file, as its contents show. */
#pragma once

#include <stdbool.h>

typedef enum {
    FILE_NOTHING, /* the file does not exist, is empty, or is a stream */
    FILE_UNKNOWN, /* none of the tools wrote the file, or it is damaged */
    FILE_FOREIGN_NETCDF,
    FILE_TABLE, /* text, with tabs between its columns */
    FILE_INFO,  /* the output of post info */
    FILE_CASE,
    FILE_PICTURE,
    FILE_VTK,
    /* The rest are datasets. */
    FILE_MESH,
    FILE_FLUID_TABLE,
    FILE_SYSTEM,
    FILE_UNCONVERGED,
    FILE_UNFINISHED_OPTIMIZATION, /* the flow has converged, and the optimisation has not */
    FILE_COMPLETED_CHECKPOINT, /* a converged solution, written under this name as a checkpoint */
    FILE_SOLUTION,
} FileKind;

/* Reads only the start of the file, or a dataset's attributes. */
FileKind file_kind(const char *path);

/* The kind's name with its article, for messages. */
const char *file_kind_name(FileKind kind);

/* Whether the path has an extension that is usual for the kind, and that none of the user's own
 * files would have. */
bool file_kind_fits_name(FileKind kind, const char *path);
