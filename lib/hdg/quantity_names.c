/* Which quantities a case has, and what their names stand for. */
#include "hdg/quantity.h"

#include "base/vector.h"
#include "case/rows.h"
#include "mesh/locate.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *prefix, *meaning;
    QuantityKind kind;
} Average;

static const Average averages[] = {
    {"area_", "weighted by area", QUANTITY_AREA},
    {"mass_", "weighted by mass flux", QUANTITY_MASS},
    {"mixed_", "of the uniform state with the same flows; the default", QUANTITY_MIXED},
};

static void describe_outputs(FILE *stream, const char *title, OutputKind kind)
{
    fputs(title, stream);
    for (const Model *model = models; model->name; model++)
        for (const OutputType *output = model->outputs;
             output->name && model->outputs != model[1].outputs; output++)
            if (output->kind == kind)
                fprintf(stream, "  %-27s %s\n", output->name, output->meaning);
}

void quantity_describe(FILE *stream)
{
    describe_outputs(stream,
                     "\nA quantity is NAME over all walls, or NAME:GROUP on one boundary:\n",
                     OUTPUT_INTEGRAL);
    describe_outputs(stream,
                     "or NAME from inlet to outlet, NAME:ROW across a row, or NAME:FROM,TO between "
                     "two boundaries:\n",
                     OUTPUT_CHANGE);
    describe_outputs(stream, "or FIELD@x,y[,z] at a point that moves with the mesh:\n",
                     OUTPUT_FIELD);
    fputs("or FIELD:GROUP, its average over a boundary:\n", stream);
    for (const Average *a = averages; a < averages + LENGTH(averages); a++)
        fprintf(stream, "  %s%-*s %s\n", a->prefix, 27 - (int)strlen(a->prefix), "FIELD:GROUP",
                a->meaning);
}

static bool is_modelled(const OutputType *output, const Physics *physics)
{
    if (output->only && !strcmp(output->only, "shock_capturing"))
        return physics->captures_shocks;
    return !output->only || !strncmp(physics->model->name, output->only, strlen(output->only));
}

static bool is_defined(const OutputType *output, const Physics *physics)
{
    return is_modelled(output, physics) && (!output->needs_stream || physics->stream.speed > 0);
}

bool output_is_listed(const OutputType *output, const Physics *physics)
{
    return is_defined(output, physics) && (!output->needs_depth || physics->dim == 3) &&
           (!output->is_relative || physics->has_moving_row);
}

/* Sets the average only if the name has its prefix. */
static Status find_output(const Physics *physics, const char *name, const OutputType **output,
                          const Average **average, Error *error)
{
    SCRATCH_POOL(scratch);
    Guess guess = {.wanted = name};
    for (*output = physics->model->outputs; (*output)->name; ++*output) {
        if ((*output)->kind == OUTPUT_SURFACE && !strcmp(name, (*output)->name))
            return FAIL(error, "%s is a column of post surface, and no quantity", name);
        if ((*output)->kind != OUTPUT_SURFACE && guess_offer(&guess, (*output)->name))
            return STATUS_OK;
        for (const Average *a = averages; a < averages + LENGTH(averages); a++)
            if ((*output)->kind == OUTPUT_FIELD &&
                !strncasecmp(name, a->prefix, strlen(a->prefix)) &&
                guess_offer(&guess, pool_format(scratch, "%s%s", a->prefix, (*output)->name))) {
                *average = a;
                return STATUS_OK;
            }
    }
    return FAIL(error, "unknown quantity '%.100s'; did you mean '%s'? post --help lists them", name,
                guess.nearest);
}

static Status check_defined(const OutputType *output, const Physics *physics, Error *error)
{
    if (!is_modelled(output, physics))
        return FAIL(error, "only a case with %s has it", output->only);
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

/* Rows that do not vibrate add nothing, and have no say in the period. */
static Status keep_vibrating(const Case *setup, Quantity *quantity, Error *error)
{
    Pieces *pieces = &quantity->pieces;
    int kept = 0;
    for (int k = 0; k < pieces->count; k++)
        if (row_vibrates(setup, pieces->items[k].row))
            pieces->items[kept++] = pieces->items[k];
    pieces->count = kept;
    if (!kept)
        return FAIL(error, "nothing vibrates there; give the case a [motion], or use power");
    if (quantity_period(quantity, setup) == 0)
        return FAIL(error, "it is the work in a period, and the case has no period; use power");
    return STATUS_OK;
}

/* The place is null if the name has none, here and below. */
static Status parse_integral(Pool *pool, const Case *setup, const char *place, Quantity *quantity,
                             Error *error)
{
    quantity->kind = QUANTITY_INTEGRAL;
    TRY(pieces_of_boundary(pool, setup, place, &quantity->pieces, error));
    return quantity->output->per_period ? keep_vibrating(setup, quantity, error) : STATUS_OK;
}

static Status parse_average(Pool *pool, const Case *setup, const Average *average,
                            const char *place, Quantity *quantity, Error *error)
{
    const char *field = quantity->output->name;
    bool is_flow = setup->physics.model->is_flow;
    quantity->kind = average ? average->kind : is_flow ? QUANTITY_MIXED : QUANTITY_AREA;
    if (!place && !average)
        return FAIL(error, "a field needs a point, as in %s@1.5,0.2, or a boundary, as in %s:GROUP",
                    field, field);
    if (!place && quantity->kind != QUANTITY_AREA)
        return FAIL(error, "it needs a boundary, as in %s%s:GROUP", average->prefix, field);
    TRY(pieces_of_boundary(pool, setup, place, &quantity->pieces, error));
    if (quantity->kind == QUANTITY_AREA)
        return STATUS_OK;
    if (!is_flow)
        return FAIL(error, "the scalar equation has no mass flow; use area_%s:%s", field, place);
    if (pieces_are_shut(setup, &quantity->pieces))
        return FAIL(error, "no flow crosses '%s'; use area_%s:%s", place, field, place);
    if (quantity->kind == QUANTITY_MIXED && quantity->output->is_local)
        return FAIL(error,
                    "a mixed-out state is uniform, and has no %s; use area_%s:%s or mass_%s:%s",
                    field, field, place, field, place);
    if (quantity->kind == QUANTITY_MIXED && quantity->output->is_relative &&
        pieces_row(&quantity->pieces) == NONE)
        return FAIL(error,
                    "'%s' lies in several rows, and so has no one frame; give each its own group",
                    place);
    return STATUS_OK;
}

static bool can_work(const Case *setup, int row)
{
    bool can = givens_have(&setup->everywhere, GIVEN_SOURCE);
    for (int r = 0; r < setup->row_count; r++)
        can |= (row == NONE || r == row) &&
               (row_vibrates(setup, r) || setup->rows[r].motion.distance != 0);
    return can;
}

static Status parse_change(Pool *pool, const Case *setup, const char *place, Quantity *quantity,
                           Error *error)
{
    quantity->kind = QUANTITY_CHANGE;
    TRY(pieces_of_stations(pool, setup, place, &quantity->pieces, error));
    if (quantity->output->needs_work && !can_work(setup, pieces_row(&quantity->pieces)))
        return FAIL(error,
                    "nothing moves there, so no work is done; use loss or entropy_coefficient");
    return STATUS_OK;
}

static Status parse(Pool *pool, const Case *setup, char *name, Quantity *quantity, Error *error)
{
    char *mark = name + strcspn(name, ":@"), sign = *mark;
    const char *place = sign ? mark + 1 : NULL;
    const Average *average = NULL;
    *mark = '\0';
    bool is_lumped = setup->physics.model->is_lumped;
    TRY(find_output(&setup->physics, name, &quantity->output, &average, error));
    TRY(check_defined(quantity->output, &setup->physics, error));
    OutputKind kind = quantity->output->kind;
    if (is_lumped)
        return place || average
                   ? FAIL(error, "an ode has no points or boundaries; its quantity is plain u")
                   : STATUS_OK;
    if (sign == '@' && (average || kind != OUTPUT_FIELD))
        return FAIL(error, "%s belongs to %s, as in %s:%s, and not to a point", name,
                    kind == OUTPUT_CHANGE ? "two boundaries" : "a boundary", name,
                    kind == OUTPUT_CHANGE ? "FROM,TO" : "GROUP");
    if (sign == '@')
        return parse_point(pool, setup, place, quantity, error);
    if (kind == OUTPUT_FIELD)
        return parse_average(pool, setup, average, place, quantity, error);
    return (kind == OUTPUT_CHANGE ? parse_change : parse_integral)(pool, setup, place, quantity,
                                                                   error);
}

Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error)
{
    *quantity = (Quantity){.text = text};
    if (parse(pool, setup, pool_format(pool, "%s", text), quantity, error) != STATUS_OK)
        return FAIL_AT(error, "%.200s", text);
    return STATUS_OK;
}
