/* Reading whole files, and writing them all or not at all. A null or "-" path is a standard
 * stream. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *name; /* for messages */
    char *data;       /* followed by a zero byte */
    size_t size;
} Bytes;

const char *file_temporary_folder(void);

/* An empty file there that has no name, and ends with the pool. Null on failure, with errno set. */
FILE *file_nameless(Pool *pool);

bool file_is_standard(const char *path);

/* A standard stream, another open descriptor, a pipe or a device: written to, and never replaced.
 */
bool file_is_stream(const char *path);

/* Refuses a file of more than `limit` bytes. */
Status file_read(Pool *pool, const char *path, size_t limit, Bytes *bytes, Error *error);

/* An input as a regular local file, for libraries that cannot read a pipe. */
typedef struct {
    const char *name; /* for messages */
    FILE *stream;
    size_t size;
} Input;

/* All ranks call this together, as they do the two checks below. */
Status input_open(Pool *pool, const char *path, Input *input, Error *error);

/* An output is written to a temporary file, through `stream` or its alias. It reaches its
 * destination in output_commit; if the pool ends first, the destination stays as it was. */
typedef struct {
    const char *name;   /* for messages */
    const char *path;   /* of the temporary file */
    const char *target; /* the regular file to replace, or null for a stream or device */
    FILE *stream;
} Output;

Status output_open(Pool *pool, const char *path, Output *output, Error *error);
Status output_commit(Output *output, Error *error);

/* A plain name for an open file. A library might take the real one for a URL or a Windows path. */
const char *file_alias(Pool *pool, FILE *stream);

/* Fails now if binary data could not be written to `path` later. */
Status output_check_binary(const char *path, Error *error);

/* Refuses to write over an input that the output could not stand in for. */
Status output_check_distinct(const char *path, const char *input, Error *error);

/* For a process that is about to die. Safe in a signal handler. */
void file_remove_temporaries(void);
