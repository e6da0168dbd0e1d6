/* What kind of file lies under a name, told from its contents. */
#pragma once

#include <stdbool.h>

typedef enum {
    FILE_NOTHING, /* there is no file, or it is empty, or it is a stream */
    FILE_UNKNOWN, /* none of the tools wrote it, or it is damaged */
    FILE_FOREIGN_NETCDF,
    FILE_TABLE, /* of text, with tabs between its columns */
    FILE_INFO,
    FILE_CASE,
    FILE_PICTURE,
    FILE_VTK,
    /* The rest are datasets. */
    FILE_MESH,
    FILE_FLUID_TABLE,
    FILE_SYSTEM,
    FILE_UNCONVERGED,
    FILE_UNFINISHED_SEARCH,    /* the flow has converged, and the optimisation has not */
    FILE_COMPLETED_CHECKPOINT, /* a converged solution, written under this name as a checkpoint */
    FILE_SOLUTION,
} FileKind;

/* Reads only the start of the file, or a dataset's attributes. */
FileKind file_kind(const char *path);

/* With its article, for messages. */
const char *file_kind_name(FileKind kind);

/* Whether the name has an extension that is usual for the kind, and for no file of the user's. */
bool file_kind_fits_name(FileKind kind, const char *path);
