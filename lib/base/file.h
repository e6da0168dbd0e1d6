/* Reading whole files, and writing them all or not at all. A null or "-" path is a standard
 * stream. The name of each file that is read, and a zero byte, are appended to the file that the
 * environment variable TSHDG_DEPENDENCIES names, if it is set. */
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

/* Copies the rest of a stream, and flushes. False on failure, with errno set. */
bool file_copy_stream(FILE *from, FILE *to);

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

/* All ranks call this together, as they do output_check_distinct. */
Status input_open(Pool *pool, const char *path, Input *input, Error *error);

/* An output is written to a temporary file, through `stream` or its alias. It reaches its
 * destination in output_commit; if the pool ends first, the destination stays as it was. */
typedef struct {
    const char *name;   /* for messages */
    const char *path;   /* of the temporary file */
    const char *target; /* the regular file to replace, or null for a stream or device */
    FILE *stream;
    Pool *stream_owner;
} Output;

Status output_open(Pool *pool, const char *path, Output *output, Error *error);
Status output_commit(Output *output, Error *error);

/* Ends the writing early, so that many outputs can await their commit without being open. */
Status output_finish(Output *output, Error *error);

/* Commits finished parts, and then the index that lists them. The old index is removed first, so
 * that no index ever lists a mixture of old and new parts. */
Status output_commit_indexed(Output *index, int count, Output parts[], Error *error);

/* A plain name for an open file. A library might take the real one for a URL or a Windows path. */
const char *file_alias(Pool *pool, FILE *stream);

/* Fails now if `path` could not be written later. Binary data never goes to a terminal. */
Status output_check_writable(const char *path, bool is_binary, Error *error);

/* Whether writing `path` would replace the file `other`, which may be standard input. */
bool output_is_same(const char *path, const char *other);

/* Refuses to write over an input that the output could not stand in for. */
Status output_check_distinct(const char *path, const char *input, Error *error);

/* For a process that is about to die. Safe in a signal handler. */
void file_remove_temporaries(void);
