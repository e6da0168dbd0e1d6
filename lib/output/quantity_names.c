/* Which quantities a case has, and what their names stand for. */
#include "output/quantity.h"

#include "base/vec3.h"
#include "mesh/locate.h"
#include "model/rows.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *text, *meaning;
    QuantityKind kind;
} Prefix;

static const Prefix prefixes[] = {
    {"area_", "weighted by area", QUANTITY_AREA},
    {"mass_", "weighted by mass flux", QUANTITY_MASS},
    {"mixed_", "of the uniform state with the same flows; the default", QUANTITY_MIXED},
    {"wheel_", "summed over all the passages round the axis", QUANTITY_INTEGRAL},
};

static bool takes_prefix(const OutputType *output, const Prefix *prefix)
{
    return output->kind != OUTPUT_SURFACE &&
           (output->kind == OUTPUT_INTEGRAL) == (prefix->kind == QUANTITY_INTEGRAL);
}

static void describe_prefixes(FILE *stream, const char *title, OutputKind kind, const char *rest)
{
    fputs(title, stream);
    for (const Prefix *p = prefixes; p < prefixes + LENGTH(prefixes); p++)
        if (takes_prefix(&(OutputType){.kind = kind}, p))
            fprintf(stream, "  %s%-*s %s\n", p->text, 29 - (int)strlen(p->text), rest, p->meaning);
}

static void describe_outputs(FILE *stream, const char *title, OutputKind kind)
{
    fputs(title, stream);
    for (const Equations *equations = equation_sets; equations->name; equations++)
        for (const OutputType *output = equations->outputs;
             output->name && equations->outputs != equations[1].outputs; output++)
            if (output->kind == kind)
                fprintf(stream, "  %-29s %s\n", output->name, output->meaning);
}

void quantity_describe(FILE *stream)
{
    describe_outputs(stream,
                     "\nA quantity is NAME over all walls, or NAME:GROUP on one boundary:\n",
                     OUTPUT_INTEGRAL);
    describe_prefixes(stream, "", OUTPUT_INTEGRAL, "NAME:GROUP");
    describe_outputs(stream,
                     "or NAME from inlet to outlet, NAME:ROW across a row, or NAME:FROM,TO between "
                     "two boundaries:\n",
                     OUTPUT_CHANGE);
    describe_outputs(stream, "or FIELD@x,y[,z] at a point that moves with the mesh:\n",
                     OUTPUT_FIELD);
    describe_prefixes(stream,
                      "or FIELD:GROUP, its average over a boundary; a loss, ratio or efficiency "
                      "takes these prefixes too:\n",
                      OUTPUT_FIELD, "FIELD:GROUP");
}

static bool is_modelled(const OutputType *output, const Physics *physics)
{
    if (output->restricted_to && !strcmp(output->restricted_to, "shock_capturing"))
        return physics->captures_shocks;
    return !output->restricted_to ||
           !strncmp(physics->equations->name, output->restricted_to, strlen(output->restricted_to));
}

static bool is_defined(const OutputType *output, const Physics *physics)
{
    return is_modelled(output, physics) &&
           (!output->needs_moving_stream || physics->stream.speed > 0) &&
           (!output->needs_axis || physics->periodicity.is_rotational);
}

bool output_is_listed(const OutputType *output, const Physics *physics)
{
    return is_defined(output, physics) && (!output->needs_3d || physics->dim == 3) &&
           (!output->is_relative || physics->has_moving_row);
}

/* Sets the prefix only if the name has one. */
static Status find_output(const Physics *physics, const char *name, const OutputType **output,
                          const Prefix **prefix, Error *error)
{
    SCRATCH_POOL(scratch);
    NameSearch search = {.wanted = name};
    for (*output = physics->equations->outputs; (*output)->name; ++*output) {
        if ((*output)->kind == OUTPUT_SURFACE && !strcmp(name, (*output)->name))
            return FAIL(error, "%s is a column of post surface, and no quantity", name);
        if ((*output)->kind != OUTPUT_SURFACE && name_search_offer(&search, (*output)->name))
            return STATUS_OK;
        for (const Prefix *p = prefixes; p < prefixes + LENGTH(prefixes); p++)
            if (takes_prefix(*output, p) && !strncasecmp(name, p->text, strlen(p->text)) &&
                name_search_offer(&search,
                                  pool_format(scratch, "%s%s", p->text, (*output)->name))) {
                *prefix = p;
                return STATUS_OK;
            }
    }
    return FAIL(error, "unknown quantity '%.100s'; %spost --help lists them", name,
                name_search_suggestion(&search).text);
}

Status output_check_defined(const OutputType *output, const Physics *physics, Error *error)
{
    if (!is_modelled(output, physics))
        return FAIL(error, "only a case with %s has it", output->restricted_to);
    if (output->needs_axis && !physics->periodicity.is_rotational)
        return FAIL(
            error,
            "it is taken about an axis, and the case has none; give a [zone] an axis or a center");
    if (!is_defined(output, physics))
        return FAIL(
            error,
            "it needs a free stream that moves; give the case mach, or [initial] a velocity");
    return STATUS_OK;
}

static Status parse_point(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                          Error *error)
{
    const Mesh *mesh = setup->baseline;
    char **parts;
    double x[3] = {0};
    if (text_split(pool, text, ',', &parts) != mesh->dim)
        return FAIL(error, "a point of this mesh has %d coordinates, separated by commas",
                    mesh->dim);
    for (int d = 0; d < mesh->dim; d++)
        TRY(formula_number(parts[d], &x[d], error));
    Probe *probe = &quantity->probe;
    TRY(mesh_locate(mesh, x, &probe->element, probe->at, error));
    probe->row = setup->element_rows[probe->element];
    return STATUS_OK;
}

static bool row_vibrates(const Case *setup, int row)
{
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++)
        if (!m->group || case_motion_row(setup, m) == row)
            return true;
    return false;
}

/* Keeps the face sets of vibrating rows. Other rows add no work, and must not decide the period. */
static Status keep_vibrating(const Case *setup, Quantity *quantity, Error *error)
{
    FaceSets *face_sets = &quantity->face_sets;
    int kept = 0;
    for (int k = 0; k < face_sets->count; k++)
        if (row_vibrates(setup, face_sets->items[k].row))
            face_sets->items[kept++] = face_sets->items[k];
    face_sets->count = kept;
    if (!kept)
        return FAIL(error, "nothing vibrates there; give the case a [motion], or use power");
    if (quantity_period(quantity, setup) == 0)
        return FAIL(error, "it is the work in a period, and the case has no period; use power");
    return STATUS_OK;
}

bool output_is_across_axis(const OutputType *output, const Physics *physics)
{
    return physics->periodicity.is_rotational && output->vector_component &&
           fabs(physics->periodicity.direction[output->vector_component - 1]) < 1 - 1e-9;
}

/* Each row has its vectors in its own axes, so components across the machine axis cannot always be
 * added. */
static Status check_axes(const Case *setup, const Quantity *quantity, Error *error)
{
    const FaceSets *face_sets = &quantity->face_sets;
    bool is_coefficient =
        quantity->kind == QUANTITY_INTEGRAL && quantity->output->needs_moving_stream;
    if (!output_is_across_axis(quantity->output, &setup->physics) &&
        !(is_coefficient && setup->physics.is_annular))
        return STATUS_OK;
    if (quantity->is_wheel)
        return FAIL(error, "a force across the axis turns from passage to passage; use torque, or "
                           "leave out wheel_");
    if (quantity->kind == QUANTITY_MIXED && setup->physics.is_annular)
        return FAIL(error, "a mixed-out state is the same all round the axis; use radial_velocity "
                           "or tangential_velocity");
    for (int k = 1; k < face_sets->count; k++)
        if (setup->rows[face_sets->items[k].row].speed != setup->rows[face_sets->items->row].speed)
            return FAIL(error,
                        "it would add vectors of rows whose axes turn against each other; name a "
                        "boundary of one row, as in %s:GROUP",
                        quantity->output->name);
    return STATUS_OK;
}

/* Outside an annulus, a state is mixed out in axes at rest. */
static Status check_mixable(const Case *setup, const Quantity *quantity, Error *error)
{
    bool needs_annulus = quantity->output->needs_axis;
    for (int k = 0; k < quantity->face_sets.count; k++)
        needs_annulus |= setup->periodicity.is_rotational &&
                         setup->rows[quantity->face_sets.items[k].row].speed != 0;
    if (quantity->kind == QUANTITY_MIXED && needs_annulus && !setup->physics.is_annular)
        return FAIL(error,
                    "a flow is mixed out round an axis only in a case with an inlet or periodic "
                    "sides; use mass_%s or area_%s",
                    quantity->output->name, quantity->output->name);
    return STATUS_OK;
}

/* Here and below, `prefix` and `where` are null if the name has none. */
static Status parse_integral(Pool *pool, const Case *setup, const Prefix *prefix, const char *where,
                             Quantity *quantity, Error *error)
{
    quantity->kind = QUANTITY_INTEGRAL;
    quantity->is_wheel = prefix != NULL;
    if (prefix && !setup->periodicity.is_rotational)
        return FAIL(error, "the case has no axis, and so no whole wheel; leave out %s",
                    prefix->text);
    if (prefix && quantity->output->needs_moving_stream)
        return FAIL(
            error,
            "a coefficient is that of one body; use wheel_torque, or the force along the axis");
    TRY(face_sets_of_boundary(pool, setup, where, &quantity->face_sets, error));
    return quantity->output->per_period ? keep_vibrating(setup, quantity, error) : STATUS_OK;
}

static Status parse_average(Pool *pool, const Case *setup, const Prefix *average, const char *where,
                            Quantity *quantity, Error *error)
{
    const char *field = quantity->output->name;
    bool is_flow = setup->physics.equations->is_flow;
    QuantityKind usual = is_flow ? QUANTITY_MIXED : QUANTITY_AREA;
    quantity->kind = average ? average->kind : usual;
    if (!where && !average)
        return FAIL(error, "a field needs a point, as in %s@1.5,0.2, or a boundary, as in %s:GROUP",
                    field, field);
    if (!where && quantity->kind != QUANTITY_AREA)
        return FAIL(error, "it needs a boundary, as in %s%s:GROUP", average->text, field);
    TRY(face_sets_of_boundary(pool, setup, where, &quantity->face_sets, error));
    if (quantity->kind == QUANTITY_AREA)
        return STATUS_OK;
    if (!is_flow)
        return FAIL(error, "the scalar equation has no mass flow; use area_%s:%s", field, where);
    if (face_sets_are_closed(setup, &quantity->face_sets))
        return FAIL(error, "no flow crosses '%s'; use area_%s:%s", where, field, where);
    if (quantity->kind == QUANTITY_MIXED && quantity->output->needs_mesh)
        return FAIL(error,
                    "a mixed-out state is uniform, and has no %s; use area_%s:%s or mass_%s:%s",
                    field, field, where, field, where);
    if (quantity->kind == QUANTITY_MIXED && quantity->output->is_relative &&
        face_sets_row(&quantity->face_sets) == NONE)
        return FAIL(error,
                    "'%s' lies in several rows, and so has no one frame; give each its own group",
                    where);
    return STATUS_OK;
}

static bool can_work(const Case *setup, int row)
{
    bool can = prescribed_has(&setup->volume_data, PRESCRIBED_SOURCE);
    for (int r = 0; r < setup->row_count; r++)
        can |= (row == NONE || r == row) &&
               (row_vibrates(setup, r) || setup->rows[r].motion.distance != 0);
    return can;
}

static Status parse_change(Pool *pool, const Case *setup, const Prefix *average, const char *where,
                           Quantity *quantity, Error *error)
{
    quantity->kind = average ? average->kind : QUANTITY_MIXED;
    quantity->is_wheel = true;
    TRY(face_sets_of_stations(pool, setup, where, &quantity->face_sets, error));
    if (quantity->output->needs_work && !can_work(setup, face_sets_row(&quantity->face_sets)))
        return FAIL(error,
                    "nothing moves there, so no work is done; use loss or entropy_coefficient");
    return STATUS_OK;
}

static Status parse(Pool *pool, const Case *setup, char *name, Quantity *quantity, Error *error)
{
    char *mark = name + strcspn(name, ":@"), sign = *mark;
    const char *where = sign ? mark + 1 : NULL;
    const Prefix *prefix = NULL;
    *mark = '\0';
    TRY(find_output(&setup->physics, name, &quantity->output, &prefix, error));
    TRY(output_check_defined(quantity->output, &setup->physics, error));
    OutputKind kind = quantity->output->kind;
    if (setup->mesh->dim == 0)
        return where || prefix
                   ? FAIL(error, "an ode has no points or boundaries; its quantity is plain u")
                   : STATUS_OK;
    if (sign == '@' && (prefix || kind != OUTPUT_FIELD))
        return FAIL(error, "%s belongs to %s, as in %s:%s, and not to a point", name,
                    kind == OUTPUT_CHANGE ? "two boundaries" : "a boundary", name,
                    kind == OUTPUT_CHANGE ? "FROM,TO" : "GROUP");
    if (sign == '@')
        return parse_point(pool, setup, where, quantity, error);
    if (kind == OUTPUT_FIELD)
        TRY(parse_average(pool, setup, prefix, where, quantity, error));
    else if (kind == OUTPUT_CHANGE)
        TRY(parse_change(pool, setup, prefix, where, quantity, error));
    else
        TRY(parse_integral(pool, setup, prefix, where, quantity, error));
    TRY(check_axes(setup, quantity, error));
    return check_mixable(setup, quantity, error);
}

Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error)
{
    *quantity = (Quantity){.text = text};
    if (parse(pool, setup, pool_format(pool, "%s", text), quantity, error) != STATUS_OK)
        return FAIL_AT(error, "%.200s", text);
    return STATUS_OK;
}
