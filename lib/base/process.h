/* Other programs, started without a shell. */
#pragma once

#include "base/file.h"

/* Runs arguments[0] from the PATH, and waits for it. The program reads `script` on standard input,
 * and its standard output goes to `result` unless that is null. `package` names the Debian package
 * to install if the program is missing. The user's own gmsh options are hidden from the program. */
Status process_run(const char *const arguments[], const char *package, const Output *script,
                   const Output *result, Error *error);
