/* The table of averages over the pitch and over time, from hub to shroud. */
#include "rings.h"

#include "base/vec3.h"
#include "output/mixed_out.h"

#include <string.h>
#include <strings.h>

enum { USUAL_RINGS = 40 };

/* A column of the table. A change runs from the whole of the case's entry to a ring. */
typedef struct {
    const OutputType *output;
    Weighing weighing;
    FaceSets ends; /* of the case, for a change */
    Sums *entries; /* [ends] */
    Sums *sums;    /* [rings] */
} Average;

typedef struct {
    Meridian meridian;
    Rings rings;
    int count;
    Average *averages;
    Sums *flows; /* [rings]: weighted by area */
} SpanSurvey;

static Status find_output(const Physics *physics, const char *name, const OutputType **output,
                          Error *error)
{
    Guess guess = {.wanted = name};
    for (*output = physics->equations->outputs; (*output)->name; ++*output)
        if (((*output)->kind == OUTPUT_FIELD || (*output)->kind == OUTPUT_CHANGE) &&
            guess_offer(&guess, (*output)->name))
            return output_check_defined(*output, physics, error);
    return FAIL(error, "it is no field, loss, ratio or efficiency; %spost --help lists them",
                guess_suggestion(&guess).text);
}

static Status parse_average(Pool *pool, const Case *setup, const char *text, Average *average,
                            Error *error)
{
    bool by_mass = !strncasecmp(text, "mass_", 5), by_area = !strncasecmp(text, "area_", 5),
         is_flow = setup->physics.equations->is_flow;
    if (!strncasecmp(text, "mixed_", 6))
        return FAIL(error, "rings are not mixed out; use mass_ or area_");
    if (by_mass && !is_flow)
        return FAIL(error, "the scalar equation has no mass flow; leave out mass_");
    *average = (Average){.weighing = is_flow && !by_area ? WEIGH_MASS : WEIGH_AREA};
    TRY(find_output(&setup->physics, text + (by_mass || by_area ? 5 : 0), &average->output, error));
    TRY(check_pitch_mean(setup, average->output, error));
    if (average->output->kind != OUTPUT_CHANGE)
        return STATUS_OK;
    Quantity whole;
    TRY(quantity_parse(pool, setup, pool_format(pool, "mass_%s", average->output->name), &whole,
                       error));
    average->ends = whole.pieces;
    average->entries = NEW(pool, Sums, whole.pieces.count);
    return STATUS_OK;
}

/* Those of the usual ones that the case has. */
static Words usual_names(Pool *pool, const Case *setup)
{
    static const char *const usual[] = {"u",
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
    for (int k = 0; k < LENGTH(usual); k++) {
        Average average;
        if (parse_average(pool, setup, usual[k], &average, &(Error){{0}}) == STATUS_OK &&
            output_is_listed(average.output, &setup->physics))
            *APPEND(pool, names.items, names.count) = usual[k];
    }
    return names;
}

static Integrand integrand_of(const Average *average)
{
    return average->output->kind == OUTPUT_CHANGE
               ? mixing_integrand(average->weighing)
               : (Integrand){average->output->kernel, average->weighing};
}

static void add_point(const SpanSurvey *survey, const Physics *physics, const RealPoint *point,
                      int ring, double weight)
{
    double normal[3], flux = 0;
    meridian_vector(&survey->meridian, point->position, survey->rings.normal, normal);
    for (int d = 0; d < 3 && physics->equations->is_flow; d++)
        flux += (point->state[1 + d] - point->state[0] * point->grid_velocity[d]) * normal[d];
    sums_add(&survey->flows[ring], weight, &(Sums){.weight = 1, .mass_flow = flux});
    for (const Average *p = survey->averages; p < survey->averages + survey->count; p++)
        sums_add_point(&p->sums[ring], physics, integrand_of(p), point, weight, flux);
}

/* On a boundary, the state is the trace. */
static void add_arcs(const SpanSurvey *survey, const Arcs *arcs, const View *view, double share,
                     Local *local)
{
    SCRATCH_POOL(scratch);
    const Space *space = view->space;
    Shape shape = space->setup->mesh->shapes[arcs->element];
    Sampler sampler = arcs->side == NONE ? sampler_new(scratch, space, shape, arcs->points)
                                         : sampler_on_side(scratch, space, arcs->element,
                                                           arcs->side, arcs->points);
    const TimeGrid *line = problem_time_grid(view->problem, arcs->element);
    for (int n = 0; n < line->count; n++) {
        local_select(local, arcs->element, n);
        local_interpolate(local, view->vector);
        for (int p = 0; p < arcs->points.count; p++) {
            RealPoint point;
            sampler_point(&sampler, local, p, &point);
            add_point(survey, space->physics, &point, arcs->rings[p],
                      share * line->analysis[n] * arcs->points.weights[p]);
        }
    }
}

static void add_entries(const Average *average, const View *view, double share, Local *local)
{
    for (int k = 0; k < average->ends.count; k++) {
        const FaceSet *piece = &average->ends.items[k];
        const TimeGrid *line = time_grid_part(view->problem->time_grid, piece->row);
        for (int n = 0; n < line->count && piece->station != STATION_EXIT; n++) {
            Sums own =
                faces_integrate(local, &piece->faces, integrand_of(average), n, view->vector);
            sums_add(&average->entries[k], share * line->analysis[n], &own);
        }
    }
}

static void add_view(void *context, const View *view, double share)
{
    SCRATCH_POOL(scratch);
    const SpanSurvey *survey = context;
    Local local = local_new(scratch, view->problem, 3);
    for (int k = 0; k < survey->rings.arcs_count; k++)
        add_arcs(survey, &survey->rings.arcs[k], view, share, &local);
    for (int k = 0; k < survey->count; k++)
        add_entries(&survey->averages[k], view, share, &local);
}

/* A loss is in the frame of the row that has both the entry and the rings, if there is one. */
static double average_value(const Case *setup, const Rings *rings, const Average *average, int ring)
{
    if (average->output->kind != OUTPUT_CHANGE)
        return sums_mean(&average->sums[ring], average->output->index);
    Sums stations[2] = {[1] = average->sums[ring]};
    int row = setup->element_rows[rings->arcs->element];
    for (int k = 0; k < average->ends.count; k++) {
        const FaceSet *piece = &average->ends.items[k];
        if (piece->station != STATION_ENTRY && !(average->entries[k].mass_flow < 0))
            continue;
        sums_add(&stations[0], 1, &average->entries[k]);
        row = piece->row == row ? row : NONE;
    }
    return mixing_value(&setup->physics,
                        (StationAverage){average->output, average->weighing,
                                         row == NONE ? NULL : &setup->rows[row]},
                        stations);
}

/* The mass flux counts along the net flow. A ring that misses the fluid has no row. */
static void fill_table(const Case *setup, const SpanSurvey *survey, Table *table)
{
    const Rings *rings = &survey->rings;
    double net = 0;
    for (int r = 0; r < rings->count; r++)
        net += survey->flows[r].mass_flow;
    for (int r = 0; r < rings->count; r++) {
        if (!(survey->flows[r].weight > 0))
            continue;
        double *cell = table_add_row(table, NULL);
        *cell++ = rings->spans[r];
        cell = mempcpy(cell, rings->places[r], sizeof rings->places[r]);
        if (setup->physics.equations->is_flow)
            *cell++ = copysign(1, net) * survey->flows[r].mass_flow / survey->flows[r].weight;
        for (int k = 0; k < survey->count; k++)
            *cell++ = average_value(setup, rings, &survey->averages[k], r);
    }
}

static Status check_flow(const Request *request, const SpanSurvey *survey, Error *error)
{
    double most = 0;
    for (int r = 0; r < survey->rings.count; r++)
        most = fmax(most, fabs(survey->flows[r].mass_flow / survey->flows[r].weight));
    const FreeStream *stream = &request->dataset->setup->physics.stream;
    for (int k = 0; k < survey->count; k++)
        if (survey->averages[k].weighing == WEIGH_MASS &&
            most < 1e-6 * stream->density * stream->sound_speed)
            return FAIL(error, "no flow crosses %s; use area_%s", request->arguments.items[0],
                        survey->averages[k].output->name);
    return STATUS_OK;
}

Status tabulate_span(const Request *request, Table **table, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    SpanSurvey survey = {0};
    TRY(meridian_find(request, "post span", &survey.meridian, error));
    TRY(rings_find(pool, setup, &survey.meridian, request->arguments.items[0],
                   request->points ? request->points : USUAL_RINGS, &survey.rings, error));
    *table = table_new(pool, NULL);
    table_add_column(*table, (Column){"span", "1", "share of the way from hub to shroud"});
    table_add_column(*table, meridian_column(pool, setup, AXIAL));
    table_add_column(*table, meridian_column(pool, setup, RADIAL));
    if (setup->physics.equations->is_flow)
        table_add_column(*table, (Column){"mass_flux", shown_units(pool, setup, "kg m-2 s-1"),
                                          "mean mass flow through unit area"});
    Words names = request->arguments.count > 1
                      ? (Words){request->arguments.count - 1, request->arguments.items + 1}
                      : usual_names(pool, setup);
    for (const char **name = names.items; name < names.items + names.count; name++) {
        if (table_find_column(*table, &(Guess){.wanted = *name}) != NONE)
            continue;
        Average *average = APPEND(pool, survey.averages, survey.count);
        if (parse_average(pool, setup, *name, average, error) != STATUS_OK)
            return FAIL_AT(error, "%.100s", *name);
        average->sums = NEW(pool, Sums, survey.rings.count);
        table_add_column(*table, (Column){*name, shown_units(pool, setup, average->output->units),
                                          average->output->meaning});
    }
    survey.flows = NEW(pool, Sums, survey.rings.count);
    TRY(view_average(request, add_view, &survey, error));
    TRY(check_flow(request, &survey, error));
    fill_table(setup, &survey, *table);
    return STATUS_OK;
}
