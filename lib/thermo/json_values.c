/* Reading numbers and text from the objects of a fluid's JSON file. */
#include "thermo/json_values.h"

Status fluid_json_value(const json_t *group, const char *key, size_t index, size_t count,
                        double *value, Error *error)
{
    const json_t *item = json_object_get(group, key);
    if (json_is_array(item) && json_array_size(item) != count)
        return FAIL(error, "'%s' has %zu entries, and needs %zu", key, json_array_size(item),
                    count);
    item = json_is_array(item) ? json_array_get(item, index) : item;
    *value = json_number_value(item);
    return json_is_number(item) ? STATUS_OK
                                : FAIL(error, "'%s' is missing, or is not a number", key);
}

const char *fluid_json_text(Pool *pool, const json_t *owner, const char *key, const char *otherwise)
{
    const char *text = json_string_value(json_object_get(owner, key));
    return pool_format(pool, "%.100s", text && *text ? text : otherwise);
}
