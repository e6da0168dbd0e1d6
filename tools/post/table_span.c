/* post span: the table of averages over the pitch and over time, from hub to shroud. */
#include "columns.h"
#include "commands.h"
#include "meridional_plane.h"
#include "solution.h"
#include "station_rings.h"
#include "units.h"

#include "base/vec3.h"
#include "hdg/local.h"
#include "output/mixed_out.h"

#include <string.h>
#include <strings.h>

enum { DEFAULT_RINGS = 40 };

/* A column of the table. An OUTPUT_CHANGE, such as a loss or a ratio, compares each ring with the
 * case's whole inlet. */
typedef struct {
    const OutputType *output;
    Weighting weighing;
    FaceSets ends; /* the case's inlets and outlets, for a change */
    Sums *entries; /* [ends] */
    Sums *sums;    /* [rings] */
} Average;

typedef struct {
    Meridian meridian;
    StationRings rings;
    int count;
    Average *averages;
    Sums *flows; /* [rings]: weighted by area */
} SpanAverages;

static Status find_output(const Physics *physics, const char *name, const OutputType **output,
                          Error *error)
{
    NameSearch search = {.wanted = name};
    for (*output = physics->equations->outputs; (*output)->name; ++*output)
        if (((*output)->kind == OUTPUT_FIELD || (*output)->kind == OUTPUT_CHANGE) &&
            name_search_offer(&search, (*output)->name))
            return output_check_defined(*output, physics, error);
    return FAIL(error, "it is no field, loss, ratio or efficiency; %spost --help lists them",
                name_search_suggestion(&search).text);
}

static Status parse_average(Pool *pool, const Case *setup, const char *text, Average *average,
                            Error *error)
{
    bool by_mass = !strncasecmp(text, "mass_", 5);
    bool by_area = !strncasecmp(text, "area_", 5);
    bool is_flow = setup->physics.equations->is_flow;
    if (!strncasecmp(text, "mixed_", 6))
        return FAIL(error, "rings are not mixed out; use mass_ or area_");
    if (by_mass && !is_flow)
        return FAIL(error, "the scalar equation has no mass flow; leave out mass_");
    *average = (Average){.weighing = is_flow && !by_area ? WEIGHT_MASS : WEIGHT_AREA};
    TRY(find_output(&setup->physics, text + (by_mass || by_area ? 5 : 0), &average->output, error));
    TRY(check_pitchwise_mean(setup, average->output, error));
    if (average->output->kind != OUTPUT_CHANGE)
        return STATUS_OK;
    Quantity whole;
    TRY(quantity_parse(pool, setup, pool_format(pool, "mass_%s", average->output->name), &whole,
                       error));
    average->ends = whole.face_sets;
    average->entries = NEW(pool, Sums, whole.face_sets.count);
    return STATUS_OK;
}

/* The default columns that this case defines. */
static Words default_names(Pool *pool, const Case *setup)
{
    static const char *const defaults[] = {"u",
                                           "pressure",
                                           "total_pressure",
                                           "total_temperature",
                                           "mach",
                                           "flow_angle",
                                           "relative_mach",
                                           "relative_flow_angle",
                                           "pressure_ratio",
                                           "temperature_ratio",
                                           "total_to_total_efficiency"};
    Words names = {0};
    for (int k = 0; k < LENGTH(defaults); k++) {
        Average average;
        if (parse_average(pool, setup, defaults[k], &average, &(Error){{0}}) == STATUS_OK &&
            output_is_listed(average.output, &setup->physics))
            *APPEND(pool, names.items, names.count) = defaults[k];
    }
    return names;
}

static Integrand integrand_of(const Average *average)
{
    return average->output->kind == OUTPUT_CHANGE
               ? station_average_integrand(average->weighing)
               : (Integrand){average->output->kernel, average->weighing};
}

static void add_point(const SpanAverages *span, const Physics *physics, const RealPoint *point,
                      int ring, double weight)
{
    double normal[3], flux = 0;
    meridian_vector(&span->meridian, point->position, span->rings.normal, normal);
    if (physics->equations->is_flow)
        for (int d = 0; d < 3; d++)
            flux += (point->state[1 + d] - point->state[0] * point->grid_velocity[d]) * normal[d];
    sums_add(&span->flows[ring], weight, &(Sums){.weight = 1, .mass_flow = flux});
    for (const Average *p = span->averages; p < span->averages + span->count; p++)
        sums_add_point(&p->sums[ring], physics, integrand_of(p), point, weight, flux);
}

/* On a boundary, the state is the trace. */
static void add_arcs(const SpanAverages *span, const RingArcs *arcs, const Solution *solution,
                     double weight, Local *local)
{
    SCRATCH_POOL(scratch);
    const Space *space = solution->space;
    Shape shape = space->setup->mesh->shapes[arcs->element];
    Sampler sampler = arcs->side == NONE ? sampler_new(scratch, space, shape, arcs->points)
                                         : sampler_on_side(scratch, space, arcs->element,
                                                           arcs->side, arcs->points);
    const TimeGrid *time_grid = problem_time_grid(solution->problem, arcs->element);
    for (int n = 0; n < time_grid->count; n++) {
        local_select(local, arcs->element, n);
        local_interpolate(local, solution->vector);
        for (int p = 0; p < arcs->points.count; p++) {
            RealPoint point;
            sampler_point(&sampler, local, p, &point);
            add_point(span, space->physics, &point, arcs->rings[p],
                      weight * time_grid->analysis[n] * arcs->points.weights[p]);
        }
    }
}

static void add_entries(const Average *average, const Solution *solution, double weight,
                        Local *local)
{
    for (int k = 0; k < average->ends.count; k++) {
        const FaceSet *set = &average->ends.items[k];
        if (set->station == STATION_EXIT)
            continue;
        const TimeGrid *time_grid = time_grid_part(solution->problem->time_grid, set->row);
        for (int n = 0; n < time_grid->count; n++) {
            Sums integrals =
                faces_integrate(local, &set->faces, integrand_of(average), n, solution->vector);
            sums_add(&average->entries[k], weight * time_grid->analysis[n], &integrals);
        }
    }
}

static void add_solution(void *context, const Solution *solution, double weight)
{
    SCRATCH_POOL(scratch);
    const SpanAverages *span = context;
    Local local = local_new(scratch, solution->problem, 3);
    for (int k = 0; k < span->rings.arcs_count; k++)
        add_arcs(span, &span->rings.arcs[k], solution, weight, &local);
    for (int k = 0; k < span->count; k++)
        add_entries(&span->averages[k], solution, weight, &local);
}

/* A loss is taken in the frame of the row that has both the inlet and the rings, if one row has
 * both. */
static double average_value(const Case *setup, const StationRings *rings, const Average *average,
                            int ring)
{
    if (average->output->kind != OUTPUT_CHANGE)
        return sums_mean(&average->sums[ring], average->output->index);
    Sums stations[2] = {[1] = average->sums[ring]};
    int row = setup->element_rows[rings->arcs->element];
    for (int k = 0; k < average->ends.count; k++) {
        const FaceSet *set = &average->ends.items[k];
        if (set->station != STATION_ENTRY && !(average->entries[k].mass_flow < 0))
            continue;
        sums_add(&stations[0], 1, &average->entries[k]);
        row = set->row == row ? row : NONE;
    }
    return station_average_value(&setup->physics,
                                 (StationAverage){average->output, average->weighing,
                                                  row == NONE ? NULL : &setup->rows[row]},
                                 stations);
}

/* The mass flux is positive in the direction of the net flow. A ring that misses the fluid gets no
 * row. */
static void fill_table(const Case *setup, const SpanAverages *span, Table *table)
{
    const StationRings *rings = &span->rings;
    double net = 0;
    for (int r = 0; r < rings->count; r++)
        net += span->flows[r].mass_flow;
    for (int r = 0; r < rings->count; r++) {
        if (!(span->flows[r].weight > 0))
            continue;
        double *cell = table_add_row(table, NULL);
        *cell++ = rings->spans[r];
        cell = mempcpy(cell, rings->positions[r], sizeof rings->positions[r]);
        if (setup->physics.equations->is_flow)
            *cell++ = copysign(1, net) * span->flows[r].mass_flow / span->flows[r].weight;
        for (int k = 0; k < span->count; k++)
            *cell++ = average_value(setup, rings, &span->averages[k], r);
    }
}

static Status check_flow(const Request *request, const SpanAverages *span, Error *error)
{
    double largest = 0;
    for (int r = 0; r < span->rings.count; r++)
        largest = fmax(largest, fabs(span->flows[r].mass_flow / span->flows[r].weight));
    const FreeStream *stream = &request->dataset->setup->physics.stream;
    for (int k = 0; k < span->count; k++)
        if (span->averages[k].weighing == WEIGHT_MASS &&
            largest < 1e-6 * stream->density * stream->sound_speed)
            return FAIL(error, "no flow crosses %s; use area_%s", request->arguments.items[0],
                        span->averages[k].output->name);
    return STATUS_OK;
}

Status tabulate_span(const Request *request, Table **table, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    SpanAverages span = {0};
    TRY(meridional_plane_find(request, "post span", &span.meridian, error));
    TRY(station_rings_find(pool, setup, &span.meridian, request->arguments.items[0],
                           request->points ? request->points : DEFAULT_RINGS, &span.rings, error));
    *table = table_new(pool, NULL);
    table_add_column(*table, (Column){"span", "1", "fraction of the way from hub to shroud"});
    table_add_column(*table, meridional_column(pool, setup, AXIAL));
    table_add_column(*table, meridional_column(pool, setup, RADIAL));
    if (setup->physics.equations->is_flow)
        table_add_column(*table, (Column){"mass_flux", display_units(pool, setup, "kg m-2 s-1"),
                                          "mean mass flow through unit area"});
    Words names = request->arguments.count > 1
                      ? (Words){request->arguments.count - 1, request->arguments.items + 1}
                      : default_names(pool, setup);
    for (const char **name = names.items; name < names.items + names.count; name++) {
        if (table_find_column(*table, &(NameSearch){.wanted = *name}) != NONE)
            continue;
        Average *average = APPEND(pool, span.averages, span.count);
        if (parse_average(pool, setup, *name, average, error) != STATUS_OK)
            return FAIL_AT(error, "%.100s", *name);
        average->sums = NEW(pool, Sums, span.rings.count);
        table_add_column(*table, (Column){*name, display_units(pool, setup, average->output->units),
                                          average->output->meaning});
    }
    span.flows = NEW(pool, Sums, span.rings.count);
    TRY(solution_time_average(request, add_solution, &span, error));
    TRY(check_flow(request, &span, error));
    fill_table(setup, &span, *table);
    return STATUS_OK;
}
