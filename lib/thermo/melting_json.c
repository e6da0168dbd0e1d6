/* Reading the melting line from a fluid's file. */
#include "thermo/json.h"

#include "base/text.h"

/* The three types of segment, in order:
 *
 *     p = p0 + a ((T / T0)^c - 1)
 *     p = p0 (1 + the sum of a ((T / T0)^t - 1))
 *     p = p0 (1 + the sum of a (T / T0 - 1)^t) */
static const char TYPE_NAMES[] = "Simon|polynomial_in_Tr|polynomial_in_Theta";
enum { SIMON, IN_RATIO, IN_EXCESS };

static Status read_segment(const json_t *part, int type, MeltingSegment *segment,
                           double *end_temperature, Error *error)
{
    double pressure;
    *segment = (MeltingSegment){.shift = type == IN_EXCESS};
    TRY(fluid_json_value(part, "T_min", 0, 1, &segment->min_temperature, error));
    TRY(fluid_json_value(part, "T_max", 0, 1, end_temperature, error));
    TRY(fluid_json_value(part, "T_0", 0, 1, &segment->temperature, error));
    TRY(fluid_json_value(part, "p_0", 0, 1, &pressure, error));
    if (segment->temperature <= 0)
        return FAIL(error, "'T_0' must be above zero");
    const json_t *list = json_object_get(part, "a");
    size_t count = json_array_size(list) ? json_array_size(list) : 1;
    if (count > MELTING_TERMS)
        return FAIL(error, "'a' may have %d entries, not %zu", MELTING_TERMS, count);
    segment->constant = pressure;
    for (size_t k = 0; k < count; k++) {
        TRY(fluid_json_value(part, "a", k, count, &segment->a[k], error));
        TRY(fluid_json_value(part, type == SIMON ? "c" : "t", k, count, &segment->t[k], error));
        segment->a[k] *= type == SIMON ? 1 : pressure;
        segment->constant -= type == IN_EXCESS ? 0 : segment->a[k];
    }
    return STATUS_OK;
}

static Status read_line(Pool *pool, const json_t *group, MeltingLine *line, Error *error)
{
    int type;
    TRY(text_choose(pool, fluid_json_text(pool, group, "type", ""), TYPE_NAMES, &type, error));
    const json_t *parts = json_object_get(group, "parts");
    size_t count = json_array_size(parts);
    if (!count || count > MAX_MELTING_SEGMENTS)
        return FAIL(error, "'parts' must be a list of 1 to %d segments", MAX_MELTING_SEGMENTS);
    MeltingSegment *segments = NEW(pool, MeltingSegment, count);
    line->segments = segments;
    for (size_t k = 0; k < count; k++) {
        MeltingSegment *next = &segments[line->count];
        double end_temperature;
        if (read_segment(json_array_get(parts, k), type, next, &end_temperature, error) !=
            STATUS_OK)
            return FAIL_AT(error, "parts[%zu]", k);
        /* Skip a segment that falls from the triple point, as that of ordinary ice does. */
        if (end_temperature <= next->min_temperature)
            continue;
        if (line->count++ && next->min_temperature <= next[-1].min_temperature)
            return FAIL(error, "parts[%zu]: list the segments by rising 'T_min'", k);
    }
    return STATUS_OK;
}

Status melting_read_json(Pool *pool, const json_t *fluid, MeltingLine *line, Error *error)
{
    const json_t *group = json_object_get(json_object_get(fluid, "ANCILLARIES"), "melting_line");
    *line = (MeltingLine){0};
    if (json_object_size(group) && read_line(pool, group, line, error) != STATUS_OK)
        return FAIL_AT(error, "ANCILLARIES.melting_line");
    return STATUS_OK;
}
