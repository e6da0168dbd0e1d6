/* Reading numbers and text from the objects of a fluid's JSON file. */
#pragma once

#include "base/pool.h"

#include <jansson.h>

/* Reads a key that holds a number, or entry `index` of a key that holds a list of `count`. */
Status fluid_json_value(const json_t *group, const char *key, size_t index, size_t count,
                        double *value, Error *error);
/* The first 100 bytes of a key's text, or `otherwise` if the key is missing or empty. */
const char *fluid_json_text(Pool *pool, const json_t *owner, const char *key,
                            const char *otherwise);
