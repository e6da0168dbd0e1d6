/* post surface: the table of values on a boundary. Its rows are at the quadrature points, where the
 * numerical flux is known. With --span they are interpolated to a blade's section. */
#include "blade_section.h"
#include "blade_to_blade.h"
#include "columns.h"
#include "commands.h"
#include "element_cut.h"
#include "output_times.h"
#include "reversed_flow.h"
#include "solution.h"
#include "units.h"

#include "base/vec3.h"
#include "hdg/local.h"
#include "mesh/chain.h"
#include "physics/kernels/kernels.h"

#include <string.h>

static bool is_column(const OutputType *output, const Physics *physics)
{
    return (output->kind == OUTPUT_FIELD || output->kind == OUTPUT_SURFACE) &&
           output_is_listed(output, physics);
}

static Table *new_table(Pool *pool, const Case *setup)
{
    Table *table = surface_table_new(pool, setup, true);
    for (const OutputType *output = setup->physics.equations->outputs; output->name; output++)
        if (is_column(output, &setup->physics))
            table_add_column(
                table,
                (Column){output->name, display_units(pool, setup, output->units), output->meaning});
    return table;
}

/* The skin friction coefficient, negative where the flow is reversed. */
static double signed_friction(ReversedFlowDetector *detector, const Local *local,
                              const QuadratureBlock *block, int index, const RealPoint *point)
{
    double loads[MAX_KERNEL_OUTPUTS];
    flow_loads_real(local->problem->space->physics, point, loads);
    return flow_is_reversed(detector, local, block, index, point, &loads[LOAD_SHEAR])
               ? -loads[LOAD_CF]
               : loads[LOAD_CF];
}

/* Fields are evaluated from the trace. */
static void add_point(Table *table, ReversedFlowDetector *detector, const Local *local,
                      const QuadratureBlock *block, int index, double time)
{
    const Physics *physics = local->problem->space->physics;
    RealPoint point = {0};
    local_face_point(local, block, index, &point);
    RealPoint on_trace = point_on_trace(&point);
    double *cell = table_add_row(table, NULL);
    *cell++ = time;
    cell = mempcpy(cell, point.position, physics->dim * sizeof *cell);
    cell = mempcpy(cell, point.normal, physics->dim * sizeof *cell);
    *cell++ = local->data->geometry->weight[index];
    for (const OutputType *output = physics->equations->outputs; output->name; output++)
        if (is_column(output, physics) && !strcmp(output->name, "cf"))
            *cell++ = signed_friction(detector, local, block, index, &point);
        else if (is_column(output, physics))
            *cell++ =
                output_value(physics, output, output->kind == OUTPUT_FIELD ? &on_trace : &point);
}

static void add_face(Table *table, ReversedFlowDetector *detector, Local *local, int face,
                     double time)
{
    QuadratureBlock block = local_select_face(local, face, 0, detector->solution->vector);
    for (int p = block.first; p < block.end; p++)
        add_point(table, detector, local, &block, p, time);
}

enum { POSITION = 1, NORMAL = 4, AREA = 7 }; /* columns of a 3D table */

/* A polynomial overshoots where the skin friction has a kink, at a stagnation point. So a row of a
 * section takes the sign of the nearest quadrature point. */
static void restore_friction_sign(const Table *face_table, double row[])
{
    const double *nearest = row;
    for (int p = 0; p < face_table->row_count; p++)
        if (!p || vec3_distance(&face_table->rows[p][POSITION], &row[POSITION]) <
                      vec3_distance(&nearest[POSITION], &row[POSITION]))
            nearest = face_table->rows[p];
    for (int c = AREA; c < face_table->column_count; c++)
        if (!strcmp(face_table->columns[c].name, "cf"))
            row[c] = copysign(row[c], nearest[c]);
}

/* Adds a row for the middle of a segment. The values are the L2 projection of those at the face's
 * quadrature points onto the trace's polynomials. `face_table` has a row for each quadrature point,
 * and `table` has one column more. */
static void add_segment(Table *table, const Table *face_table, const Local *local,
                        const Solution *solution, const SectionSegment *segment, double time)
{
    SCRATCH_POOL(scratch);
    const Face *face = &solution->space->setup->mesh->faces[segment->face];
    CutVertex middle = cut_vertex_between(&segment->ends[0], &segment->ends[1], 0.5);
    Points reference_point = points_new(scratch, 1);
    memcpy(reference_point.at, &middle.of[MAP_VALUE], sizeof *reference_point.at);
    Sampler sampler =
        sampler_on_side(scratch, solution->space, *face->element, *face->side, reference_point);
    const ReferenceSide *side = &local->reference->sides[*face->side];
    const double *modes = side->trace[local->cell->sides[*face->side].symmetry];
    double *row = table_add_row(table, NULL);
    for (int p = 0; p < face_table->row_count; p++)
        for (int i = 0; i < side->modes; i++)
            for (int c = AREA; c < face_table->column_count; c++)
                row[c] += side->rule.weights[p] * modes[i * side->points + p] *
                          sampler.trace.value[i] * face_table->rows[p][c];
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(solution->space->setup->mesh, *face->element,
                solution->problem->placements->positions, nodes);
    Mapping map = basis_map(&sampler.geometry, 0, nodes);
    RealPoint point;
    problem_locate(solution->problem, *face->element, 0, map.position, &point);
    row[0] = time;
    memcpy(&row[POSITION], point.position, sizeof point.position);
    for (int d = 0; d < 3; d++)
        vec3_add(&row[NORMAL], side->normal[d], map.cofactor[d]);
    vec3_normalize(&row[NORMAL]);
    restore_friction_sign(face_table, row);
    row[AREA] = section_segment_length(segment);
    row[face_table->column_count] = middle.of[MAP_X];
}

/* Consecutive segments on one face share the face's values. `face_columns` has the columns of those
 * values. */
static void add_section(Table *table, const Table *face_columns, ReversedFlowDetector *detector,
                        Local *local, int count, const SectionSegment segments[], double time)
{
    for (int c = 0; c < count;) {
        SCRATCH_POOL(scratch);
        Table face_table = {.pool = scratch,
                            .column_count = face_columns->column_count,
                            .columns = face_columns->columns};
        add_face(&face_table, detector, local, segments[c].face, time);
        for (int face = segments[c].face; c < count && segments[c].face == face; c++)
            add_segment(table, &face_table, local, detector->solution, &segments[c], time);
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
    const Table face_columns = **table;
    SectionSegment *segments = NULL;
    int segment_count = 0;
    if (!isnan(request->span)) {
        TRY(blade_section_find(request, group, &segment_count, &segments, error));
        *table = new_table(request->pool, setup);
        table_add_column(*table,
                         (Column){"meridional", display_units(request->pool, setup, "m"),
                                  "distance downstream, as in a picture from blade to blade"});
    }
    Solution solution = {0};
    double *times;
    int count = output_times(request, faces_time_grid(request->dataset, group), &times);
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(solution_load(request, scratch, times[k], &solution, error));
        Local local = local_new(scratch, solution.problem, mesh->dim);
        ReversedFlowDetector detector = reversed_flow_detector_new(scratch, &solution);
        add_section(*table, &face_columns, &detector, &local, segment_count, segments, times[k]);
        for (int c = 0; c < chains.count; c++)
            for (int f = 0; f < chains.items[c].count; f++)
                add_face(*table, &detector, &local, chains.items[c].members[f], times[k]);
    }
    return STATUS_OK;
}
