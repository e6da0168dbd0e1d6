/* Reading whole files, and writing them atomically. A null or "-" path is a standard stream. If the
 * environment variable TSHDG_DEPENDENCIES names a file, the name of each file that is read is
 * appended to it, with a zero byte. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *name; /* for messages */
    char *data;       /* followed by a zero byte */
    size_t size;
} Bytes;

/* TMPDIR, or else /tmp. */
const char *file_temporary_folder(void);

/* Creates an empty, unlinked file in the temporary folder, which is closed with the pool. Returns
 * null on failure, with errno set. */
FILE *file_nameless(Pool *pool);

/* Copies the rest of a stream, and flushes. False on failure, with errno set. */
bool file_copy_stream(FILE *from, FILE *to);

bool file_is_standard(const char *path);

/* Whether the path is a standard stream, another open descriptor, a pipe or a device. These are
 * written to, and never replaced. */
bool file_is_stream(const char *path);

/* Reads a whole file, and refuses one of more than `limit` bytes. */
Status file_read(Pool *pool, const char *path, size_t limit, Bytes *bytes, Error *error);

/* An input as a regular local file, for libraries that cannot read a pipe. */
typedef struct {
    const char *name; /* for messages */
    FILE *stream;
    size_t size;
} Input;

/* Collective: all ranks call this function together. */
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

/* Flushes and closes the temporary file, so that many outputs can await their commit without
 * holding a descriptor each. */
Status output_finish(Output *output, Error *error);

/* Commits finished parts, and then the index that lists them. The old index is removed first, so
 * that no index ever lists a mixture of old and new parts. */
Status output_commit_indexed(Output *index, int count, Output parts[], Error *error);

/* A plain path for an open file. A library might take the real path for a URL or a Windows path. */
const char *file_alias(Pool *pool, FILE *stream);

/* Fails now if `path` could not be written later. Binary data never goes to a terminal. */
Status output_check_writable(const char *path, bool is_binary, Error *error);

/* Whether writing `path` would replace the file `other`, which may be standard input. */
bool output_is_same(const char *path, const char *other);

/* Refuses to overwrite `input`, for a tool whose output does not contain its input. Collective. */
Status output_check_distinct(const char *path, const char *input, Error *error);

/* Removes all temporary files, for a process that is about to die. Safe in a signal handler. */
void file_remove_temporaries(void);
