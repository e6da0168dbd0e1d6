/* post info: a dataset, described for a person. */
#include "commands.h"

#include "base/file.h"
#include "thermo/transport.h"

#include <string.h>

static void print_groups(FILE *out, const char *kind, Groups groups, const char *items)
{
    for (int g = 0; g < groups.count; g++)
        fprintf(out, "%-13s%s (%d %s)\n", kind, groups.items[g].name, groups.items[g].count, items);
}

static void print_mesh(FILE *out, const Mesh *mesh)
{
    int counts[SHAPE_COUNT] = {0};
    for (int e = 0; e < mesh->element_count; e++)
        counts[mesh->shapes[e]]++;
    fprintf(out, "mesh         %dD, geometric order %d\n", mesh->dim, mesh->order);
    fprintf(out, "elements     %d:", mesh->element_count);
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (counts[shape])
            fprintf(out, " %d %s", counts[shape], shapes[shape].name);
    fprintf(out, "\nfaces        %d\nnodes        %d\n", mesh->face_count, mesh->node_count);
    print_groups(out, "zone", mesh->zones, "elements");
    print_groups(out, "boundary", mesh->boundaries, "faces");
}

static void print_rotation(FILE *out, const Row *row)
{
    fprintf(out, "%.9g rpm", row->speed * 30 / M_PI);
    if (row->pitch > 0)
        fprintf(out, ", %.7g blade%s, pitch %.9g degrees", 2 * M_PI / row->pitch,
                row->pitch < 4 ? "s" : "", row->pitch * 180 / M_PI);
}

static void print_translation(FILE *out, const Case *setup, const Row *row)
{
    double velocity[3];
    transform_velocity(row->motion, setup->periodicity.center, velocity);
    fprintf(out, "velocity %s", text_position(setup->mesh->dim, velocity).text);
    if (row->pitch > 0)
        fprintf(out, ", pitch %.9g along %s", row->pitch,
                text_position(setup->mesh->dim, setup->periodicity.direction).text);
}

/* A wave's phase lag is that of the next passage along the pitch. */
static void print_row(FILE *out, const Case *setup, const Row *row)
{
    bool is_annular = setup->periodicity.is_rotational;
    fprintf(out, "row          %s: ", row->name);
    if (is_annular)
        print_rotation(out, row);
    else
        print_translation(out, setup, row);
    if (row->pitch > 0)
        fprintf(out, ", %d passage%s", row->passages, row->passages > 1 ? "s" : "");
    fputc('\n', out);
    for (const Wave *wave = row->waves; wave < row->waves + row->wave_count; wave++) {
        double cycles = wave->wavenumber * row->pitch;
        double lag = cycles - ceil(cycles - 0.5 - 1e-9);
        fprintf(out, "  %-11s%.9g", setup->marching ? "expects" : "frequency", wave->frequency);
        if (row->pitch > 0) {
            double scale = is_annular ? 2 * M_PI : 1;
            fprintf(out, ", %s %.7g, phase lag %.7g degrees",
                    is_annular ? "nodal diameter" : "wavenumber",
                    fabs(cycles) < 1e-9 ? 0 : wave->wavenumber * scale,
                    fabs(lag) < 1e-9 ? 0 : 360 * lag);
        }
        fputc('\n', out);
    }
}

static void print_rows(FILE *out, const Case *setup)
{
    if (setup->periodicity.is_rotational)
        fprintf(out, "axis         along %s through %s\n",
                text_position(3, setup->periodicity.direction).text,
                text_position(setup->mesh->dim, setup->periodicity.center).text);
    if (setup->row_count > 1 || setup->rows->pitch > 0 || setup->physics.has_moving_row)
        for (int k = 0; k < setup->row_count; k++)
            print_row(out, setup, &setup->rows[setup->row_order[k]]);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->open_boundary)
            fprintf(out, "%-13s%s: %s%s\n", b->type->name, b->group->name,
                    b->is_nonreflecting ? "lets waves out" : "reflects",
                    b->radial_equilibrium == EQUILIBRIUM_OFF ? "" : ", in radial equilibrium");
}

static void print_flow(FILE *out, const Dataset *dataset)
{
    const Case *setup = dataset->setup;
    const State *state = dataset->state;
    SCRATCH_POOL(scratch);
    bool has_mesh = setup->mesh->dim > 0;
    fprintf(out, "equations    %s\n", setup->physics.equations->name);
    if (has_mesh)
        fprintf(out, "order        %d\n", setup->order);
    fprintf(out, "time         %s\n", case_describe_time(scratch, setup));
    if (has_mesh)
        print_rows(out, setup);
    if (dataset->record)
        fprintf(out, "snapshots    %d, from t = %g to %g\n", state->time_grid->count,
                state->time_grid->start, state->time_grid->start + state->time_grid->span);
    double copies = (double)state->components * (setup->marching ? 1 : state->time_grid->count);
    if (has_mesh)
        fprintf(out, "unknowns     %.0f in elements and %.0f on faces\n",
                copies * (double)state->elements.points, copies * (double)state->faces.points);
    if (dataset->matrix)
        fprintf(out, "matrix       %d rows, %lld entries\n", dataset->matrix->size,
                (long long)dataset->matrix->count);
    if (dataset->kind != DATASET_SOLUTION)
        return;
    if (dataset->progress.converged)
        fputs("status       converged\n", out);
    else if (dataset->progress.has_unresolved_walls)
        fputs("status       unresolved wall layers; tssolve --force accepts them\n", out);
    else if (dataset->record)
        fputs("status       unconverged: the march has not ended; tssolve resumes it\n", out);
    else
        fprintf(out,
                "status       unconverged, at order %d with %d harmonics; tssolve resumes it\n",
                state->order, state->time_grid->set.count);
    if (dataset->convergence->row_count) {
        const double *last = dataset->convergence->rows[dataset->convergence->row_count - 1];
        fprintf(out, "residual     %.3g after %.0f Newton steps\n", last[STEP_RESIDUAL],
                last[STEP_NUMBER]);
    }
}

static void print_design(FILE *out, const Dataset *dataset)
{
    const AdjointSolution *adjoint = dataset->adjoint;
    const OptimizationHistory *history = dataset->optimization;
    if (dataset->setup->variable_count)
        fprintf(out, "variables    %d%s\n", dataset->setup->variable_count,
                dataset->setup->mesh->baseline ? ", which have moved the mesh" : "");
    if (adjoint)
        for (int j = 0; j < adjoint->count; j++)
            fprintf(out, "adjoint      %s = %.12g\n", adjoint->names[j], adjoint->values[j]);
    if (history)
        fprintf(out, "optimised    %s from %.9g to %.9g, by design %d of %d%s\n", history->names[0],
                history->trials->values[0], history->trials[history->best].values[0], history->best,
                history->count,
                history->is_finished ? "" : "; unfinished: tsadjoint optimize resumes it");
}

static void print_lines(FILE *out, const char *title, const char *text)
{
    fprintf(out, "%s\n", title);
    while (*text) {
        size_t length = strcspn(text, "\n");
        fprintf(out, "  %.*s\n", (int)length, text);
        text += length + (text[length] == '\n');
    }
}

static void print_warnings(FILE *out, Warnings warnings)
{
    if (warnings.mesh)
        print_lines(out, "mesh warnings", warnings.mesh);
    if (warnings.setup)
        print_lines(out, "case warnings", warnings.setup);
    if (warnings.solution)
        print_lines(out, "solution warnings", warnings.solution);
}

static void print_fluid(FILE *out, const Dataset *dataset)
{
    SCRATCH_POOL(scratch);
    const Substance *substance = dataset_substance(dataset);
    const Dome *dome = &substance->dome;
    const Lookup *table = substance->table;
    DomePoint critical = dome_interpolate(dome, 0);
    fprintf(out, "fluid        %s, by %s\n", substance->equation.name, substance->equation.source);
    if (dome->nodes[dome->count - 1].at[DOME_PARAMETER] > 0)
        fprintf(out, "critical     %.7g K, %.7g Pa, %.5g kg/m3\n", critical.at[DOME_TEMPERATURE],
                exp(critical.at[DOME_LOG_PRESSURE]), exp(critical.at[DOME_LOG_DENSITY]));
    if (!dataset->setup || dataset->setup->physics.viscosity.is_from_fluid)
        fprintf(out, "transport    %s\n",
                table ? table->transport : transport_describe(scratch, &substance->equation));
    if (!table)
        return;
    fprintf(out, "table        %g to %g K, %g to %g kg/m3, %s, tolerance %g\n",
            table->temperature.low, table->temperature.high, table->density.low,
            table->density.high, table->interpolation == INTERPOLATION_LINEAR ? "linear" : "smooth",
            table->tolerance);
    fprintf(out, "triangles    %d\n", table->triangle_count);
    print_lines(out, "errors", table->report);
}

Status write_info(const Request *request, Error *error)
{
    const Dataset *dataset = request->dataset;
    Output output;
    TRY(output_open(request->pool, request->output, &output, error));
    fprintf(output.stream, "kind         %s\n", dataset_kind_name(dataset->kind));
    if (dataset->mesh && dataset->mesh->dim > 0)
        print_mesh(output.stream, dataset->mesh);
    if (dataset_substance(dataset))
        print_fluid(output.stream, dataset);
    if (dataset->setup) {
        print_flow(output.stream, dataset);
        print_design(output.stream, dataset);
        print_lines(output.stream, "case", dataset->setup->text);
        print_lines(output.stream, "settings", dataset->setup->settings);
    }
    print_lines(output.stream, "history", dataset->history);
    print_warnings(output.stream, dataset->warnings);
    return output_commit(&output, error);
}
