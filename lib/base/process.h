/* Other programs, started without a shell. */
#pragma once

#include "base/file.h"

/* Runs arguments[0] from the PATH, and waits for it. Its standard input is the script, and its
 * standard output goes to `result` if there is one. `package` is Debian's name for it. It does not
 * see the user's own gmsh options. */
Status process_run(const char *const arguments[], const char *package, const Output *script,
                   const Output *result, Error *error);
