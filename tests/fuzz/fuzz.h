/* What the fuzz targets share. Each defines fuzz_read, and runs in the folder that tests/fuzz/run
 * has filled with its fixtures. */
#pragma once

#include "io/dataset/dataset.h"

#include "base/file.h"

/* Reads an input as the tools would. It may refuse it, with a message. */
Status fuzz_read(Pool *pool, const Bytes *input, Error *error);

/* Returns the name of a file that holds these bytes until the next call. */
const char *fuzz_file(const Bytes *bytes);

/* Returns a dataset of that folder, which is read only once. A target gives each of its datasets
 * its own `slot`, below 8. */
const Dataset *fuzz_fixture(int slot, const char *path);
