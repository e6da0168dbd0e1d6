/* Checking a request, and finding the parts of the dataset that it refers to. */
#include "request.h"

#include "model/shaping.h"

Status request_body(const Request *request, Body *body, Error *error)
{
    const Dataset *dataset = request->dataset;
    Group faces;
    if (dataset->setup)
        return shaping_find_body(request->pool, dataset->setup, request->arguments.items[0], body,
                                 error);
    TRY(mesh_unite_boundaries(request->pool, dataset->mesh, request->arguments.items[0], &faces,
                              error));
    *body = body_new(request->pool, dataset->mesh, faces, 0, NULL);
    return STATUS_OK;
}

Status request_adjoint(const Request *request, const AdjointSolution **adjoint, Error *error)
{
    *adjoint = request->dataset->adjoint;
    return *adjoint ? STATUS_OK
                    : FAIL(error,
                           "%s: this solution has no adjoint; run tsadjoint solve 'mean(cd)' first",
                           request->dataset->name);
}

/* Reads pairs of bounds, such as LO,HI. */
static Status parse_intervals(const char *option, const char *form, const char *text, int count,
                              Interval *const intervals[], Error *error)
{
    SCRATCH_POOL(scratch);
    char **parts;
    bool is_good = text_split(scratch, text, ',', &parts) == 2 * count;
    for (int k = 0; is_good && k < count; k++) {
        Interval *interval = intervals[k];
        is_good = formula_number(parts[2 * k], &interval->low, error) == STATUS_OK &&
                  formula_number(parts[2 * k + 1], &interval->high, error) == STATUS_OK &&
                  isfinite(interval_length(*interval)) &&
                  interval_length(*interval) > 1e-12 * fabs(interval->low) + 1e-100;
    }
    return is_good ? STATUS_OK
                   : FAIL_AS(STATUS_USAGE, error,
                             "%s takes %s, with each lower bound below its upper one; not '%.80s'",
                             option, form, text);
}

Status request_read_picture_options(const char *view_option, const char *range_option,
                                    Request *request, Error *error)
{
    if (request->span < 0 || request->span > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "--span takes a fraction from 0 at the hub to 1 at the shroud; not %g",
                       request->span);
    if (request->meridional && (!isnan(request->span) || request->passages || request->samples))
        return FAIL_AS(STATUS_USAGE, error,
                       "--meridional shows the mean over the pitch and over time; leave out "
                       "--span, --passages and --samples");
    if (view_option)
        TRY(parse_intervals("--view", "X0,X1,Y0,Y1", view_option, 2,
                            (Interval *[]){&request->view.x, &request->view.y}, error));
    if (range_option)
        TRY(parse_intervals("--range", "LO,HI", range_option, 1, (Interval *[]){&request->range},
                            error));
    return STATUS_OK;
}

Status request_check_states(const Request *request, const Table *table, Error *error)
{
    const Fluid *fluid = &request->dataset->setup->physics.fluid;
    if (!fluid_has_failed(fluid))
        return STATUS_OK;
    for (int r = 0; r < table->row_count; r++)
        for (int c = 0; c < table->column_count; c++)
            if (!isfinite(table->rows[r][c])) {
                fluid_explain_failure(fluid, error);
                return FAIL_AT(error, "%s has no value in row %d", table->columns[c].name, r + 1);
            }
    return STATUS_OK;
}
