/* The table of values on a boundary, at the quadrature points where the numerical flux lives; or
 * along a blade's section, between them. */
#include "reversal.h"
#include "unrolled.h"

#include "base/vec3.h"
#include "mesh/chain.h"
#include "physics/kernels/kernels.h"

#include <string.h>

static bool is_column(const OutputType *output, const Physics *physics)
{
    return (output->kind == OUTPUT_FIELD || output->kind == OUTPUT_SURFACE) &&
           output_is_listed(output, physics);
}

Table *surface_table(Pool *pool, const Case *setup, bool has_time)
{
    static const char *const axes[] = {"x", "y", "z"}, *const normals[] = {"normal_x", "normal_y",
                                                                           "normal_z"};
    Table *table = table_new(pool, NULL);
    if (has_time)
        table_add_column(table, (Column){"time", shown_units(pool, setup, "s"), "time"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){axes[d], shown_units(pool, setup, "m"), "position"});
    for (int d = 0; d < 3 && d < setup->physics.dim; d++)
        table_add_column(table, (Column){normals[d], "1", "unit normal out of the fluid"});
    table_add_column(table, (Column){"area", shown_units(pool, setup, "m2"),
                                     "the area that the point stands for"});
    return table;
}

static Table *new_table(Pool *pool, const Case *setup)
{
    Table *table = surface_table(pool, setup, true);
    for (const OutputType *output = setup->physics.equations->outputs; output->name; output++)
        if (is_column(output, &setup->physics))
            table_add_column(table, (Column){output->name, shown_units(pool, setup, output->units),
                                             output->meaning});
    return table;
}

/* The skin friction, with its sign. */
static double signed_friction(Reversal *reversal, const Local *local, const QuadratureBlock *patch,
                              int index, const RealPoint *point)
{
    double loads[MAX_KERNEL_OUTPUTS];
    flow_loads_real(local->problem->space->physics, point, loads);
    return flow_is_reversed(reversal, local, patch, index, point, &loads[LOAD_SHEAR])
               ? -loads[LOAD_CF]
               : loads[LOAD_CF];
}

/* Fields are those of the trace. */
static void add_point(Table *table, Reversal *reversal, const Local *local,
                      const QuadratureBlock *patch, int index, double time)
{
    const Physics *physics = local->problem->space->physics;
    RealPoint point = {0};
    local_face_point(local, patch, index, &point);
    RealPoint on_trace = point_on_trace(&point);
    double *cell = table_add_row(table, NULL);
    *cell++ = time;
    cell = mempcpy(cell, point.position, physics->dim * sizeof *cell);
    cell = mempcpy(cell, point.normal, physics->dim * sizeof *cell);
    *cell++ = local->frame->geometry->weight[index];
    for (const OutputType *output = physics->equations->outputs; output->name; output++)
        if (is_column(output, physics) && !strcmp(output->name, "cf"))
            *cell++ = signed_friction(reversal, local, patch, index, &point);
        else if (is_column(output, physics))
            *cell++ =
                output_value(physics, output, output->kind == OUTPUT_FIELD ? &on_trace : &point);
}

static void add_face(Table *table, Reversal *reversal, Local *local, int face, double time)
{
    QuadratureBlock patch = local_select_face(local, face, 0, reversal->view->vector);
    for (int p = patch.first; p < patch.end; p++)
        add_point(table, reversal, local, &patch, p, time);
}

/* A short piece of a section. */
typedef struct {
    int face;
    Corner ends[2];
} Chord;

static double map_gap(const Corner *a, const Corner *b)
{
    return hypot(a->of[MAP_X] - b->of[MAP_X], a->of[MAP_Y] - b->of[MAP_Y]);
}

/* From the end that lies furthest downstream, each chord is followed by the nearest. */
static void chain_chords(int count, Chord chords[])
{
    for (int done = 0; done < count; done++) {
        int best = 2 * done;
        double least = INFINITY;
        for (int k = 2 * done; k < 2 * count; k++) {
            const Corner *end = &chords[k / 2].ends[k % 2];
            double gap = done ? map_gap(&chords[done - 1].ends[1], end) : -end->of[MAP_X];
            best = gap < least ? k : best;
            least = fmin(least, gap);
        }
        Chord next = chords[best / 2];
        chords[best / 2] = chords[done];
        chords[done] = (Chord){next.face, {next.ends[best % 2], next.ends[1 - best % 2]}};
    }
}

static Status find_section(const Request *request, const Group *group, int *count, Chord **chords,
                           Error *error)
{
    SCRATCH_POOL(scratch);
    Unrolled *unrolled;
    TRY(unrolled_new(scratch, request, &unrolled, error));
    for (const int *f = group->members; f < group->members + group->count; f++) {
        const Face *face = &request->dataset->mesh->faces[*f];
        Corner *ends;
        for (int k = unrolled_chords(scratch, unrolled, *face->element, *face->side, &ends); k;
             k -= 2)
            if (map_gap(&ends[k - 2], &ends[k - 1]) > 0)
                *APPEND(request->pool, *chords, *count) = (Chord){*f, {ends[k - 2], ends[k - 1]}};
    }
    chain_chords(*count, *chords);
    return *count ? STATUS_OK
                  : FAIL(error, "'%s' does not reach a span of %g; name a blade, or change --span",
                         group->name, request->span);
}

enum { POSITION = 1, NORMAL = 4, AREA = 7 }; /* columns of a 3D table */

/* A polynomial overshoots where the skin friction has a kink, at a stagnation point. So a row of a
 * section takes the sign of the nearest quadrature point. */
static void restore_friction_sign(const Table *known, double row[])
{
    const double *nearest = row;
    for (int p = 0; p < known->row_count; p++)
        if (!p || vec3_distance(&known->rows[p][POSITION], &row[POSITION]) <
                      vec3_distance(&nearest[POSITION], &row[POSITION]))
            nearest = known->rows[p];
    for (int c = AREA; c < known->column_count; c++)
        if (!strcmp(known->columns[c].name, "cf"))
            row[c] = copysign(row[c], nearest[c]);
}

/* Its values are those of the face's quadrature points, projected on the polynomials of its trace.
 * `known` has those points, and the table has one more column. */
static void add_chord(Table *table, const Table *known, const Local *local, const View *view,
                      const Chord *chord, double time)
{
    SCRATCH_POOL(scratch);
    const Face *face = &view->space->setup->mesh->faces[chord->face];
    Corner middle = corner_between(&chord->ends[0], &chord->ends[1], 0.5);
    Points place = points_new(scratch, 1);
    memcpy(place.at, &middle.of[MAP_VALUE], sizeof *place.at);
    Sampler sampler = sampler_on_side(scratch, view->space, *face->element, *face->side, place);
    const ReferenceSide *side = &local->reference->sides[*face->side];
    const double *modes = side->trace[local->cell->sides[*face->side].symmetry];
    double *row = table_add_row(table, NULL);
    for (int p = 0; p < known->row_count; p++)
        for (int i = 0; i < side->modes; i++)
            for (int c = AREA; c < known->column_count; c++)
                row[c] += side->rule.weights[p] * modes[i * side->points + p] *
                          sampler.trace.value[i] * known->rows[p][c];
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(view->space->setup->mesh, *face->element, view->problem->placements->positions,
                nodes);
    Mapping map = basis_map(&sampler.geometry, 0, nodes);
    RealPoint point;
    problem_locate(view->problem, *face->element, 0, map.position, &point);
    row[0] = time;
    memcpy(&row[POSITION], point.position, sizeof point.position);
    for (int d = 0; d < 3; d++)
        vec3_add(&row[NORMAL], side->normal[d], map.cofactor[d]);
    vec3_normalize(&row[NORMAL]);
    restore_friction_sign(known, row);
    row[AREA] = map_gap(&chord->ends[0], &chord->ends[1]);
    row[known->column_count] = middle.of[MAP_X];
}

/* Chords that follow each other on one face share its points. `whole` has the columns of those. */
static void add_section(Table *table, const Table *whole, Reversal *reversal, Local *local,
                        int count, const Chord chords[], double time)
{
    for (int c = 0; c < count;) {
        SCRATCH_POOL(scratch);
        Table known = {scratch, whole->column_count, .columns = whole->columns};
        add_face(&known, reversal, local, chords[c].face, time);
        for (int face = chords[c].face; c < count && chords[c].face == face; c++)
            add_chord(table, &known, local, reversal->view, &chords[c], time);
    }
}

Status tabulate_surface(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    const Mesh *mesh = request->dataset->mesh;
    const Group *group;
    TRY(mesh_find_outer_boundary(mesh, request->arguments.items[0], &group, error));
    Groups chains = isnan(request->span) ? mesh_chains(request->pool, mesh, group) : (Groups){0};
    *table = new_table(request->pool, setup);
    const Table whole = **table;
    Chord *chords = NULL;
    int chord_count = 0;
    if (!isnan(request->span)) {
        TRY(find_section(request, group, &chord_count, &chords, error));
        *table = new_table(request->pool, setup);
        table_add_column(*table,
                         (Column){"meridional", shown_units(request->pool, setup, "m"),
                                  "distance downstream, as in a picture from blade to blade"});
    }
    View view = {0};
    double *times;
    for (int k = 0,
             count = request_times(request, faces_time_grid(request->dataset, group), &times);
         k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(view_open(request, scratch, times[k], &view, error));
        Local local = local_new(scratch, view.problem, mesh->dim);
        Reversal reversal = reversal_new(scratch, &view);
        add_section(*table, &whole, &reversal, &local, chord_count, chords, times[k]);
        for (int c = 0; c < chains.count; c++)
            for (int f = 0; f < chains.items[c].count; f++)
                add_face(*table, &reversal, &local, chains.items[c].members[f], times[k]);
    }
    return STATUS_OK;
}
