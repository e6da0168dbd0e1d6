/* Building a problem at nearby values of a parameter, and differencing its residual. */
#include "driver/parameter_derivative.h"

#include "driver/finite_difference.h"
#include "hdg/norm.h"
#include "hdg/projection.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "linear/vector.h"
#include "model/build.h"

#include <math.h>
#include <string.h>

/* On an oversampled grid, the other instants are measured from the fixed one, and so move with it.
 */
Status problem_impose_initial_condition(const Problem *problem, double state[], Error *error)
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)problem->space->size;
    if (!problem->time_grid->fixed_count)
        return STATUS_OK;
    const double *before = pool_copy(scratch, state, size, sizeof *state);
    TRY(project_prescribed_state(problem, &problem->space->setup->initial, 0, state, error));
    for (size_t i = size; i < problem->size && time_grid_is_oversampled(problem->time_grid); i++)
        state[i] += state[i % size] - before[i % size];
    return STATUS_OK;
}

Status problem_for_varied_case(Pool *pool, const Problem *problem, const double state[],
                               const Case *varied, Problem **varied_problem, double **varied_state,
                               Error *error)
{
    Space *space;
    TRY(space_of_rank(pool, varied, problem->space->partition, varied->order, &space, error));
    TRY(coupled_problem_new(pool, space, varied->time_grid, varied_problem, error));
    if (comm_any(space_comm(space), (*varied_problem)->size != problem->size))
        return FAIL(
            error,
            "these values change which frequencies or phase lags there are; start from others");
    *varied_state = pool_copy(pool, state, problem->size, sizeof *state);
    return problem_impose_initial_condition(*varied_problem, *varied_state, error);
}

/* The sampled values are the functionals, followed by the residual if that is wanted. */
typedef struct {
    const Problem *problem;
    const double *state;
    int parameter;
    const Functionals *functionals;
    bool wants_residual;
} Perturbation;

static Status perturb(Pool *pool, const Perturbation *perturbation, double offset,
                      Problem **problem, double **state, Error *error)
{
    const Space *space = perturbation->problem->space;
    Parameters parameters = space->setup->parameters;
    double *values = pool_copy(pool, parameters.values, (size_t)parameters.count, sizeof *values);
    values[perturbation->parameter] += offset;
    Case *varied;
    TRY(case_with_parameters(pool, space->setup, values, &varied, error));
    /* A scalar's scale is a maximum, whose kinks would spoil a difference. No solution depends on
     * it. */
    if (!varied->physics.equations->is_flow)
        varied->physics.scale[0] = space->physics->scale[0];
    return problem_for_varied_case(pool, perturbation->problem, perturbation->state, varied,
                                   problem, state, error);
}

static Status sample(void *context, double offset, double values[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Perturbation *perturbation = context;
    const Functionals *functionals = perturbation->functionals;
    Problem *problem;
    double *state;
    if (perturb(scratch, perturbation, offset, &problem, &state, error) != STATUS_OK)
        return STATUS_UNCONVERGED;
    double *residual = NEW(scratch, double, problem->size);
    problem_residual(problem, state, residual);
    functionals->evaluate(functionals->context, problem, state, residual, values);
    bool is_finite = isfinite(problem_dot(problem, residual, residual));
    for (int k = 0; k < functionals->count; k++)
        is_finite = is_finite && isfinite(values[k]);
    if (!is_finite)
        return FAIL_AS(STATUS_UNCONVERGED, error, "the equations are not finite");
    if (perturbation->wants_residual)
        memcpy(values + functionals->count, residual, problem->size * sizeof *residual);
    return STATUS_OK;
}

/* The functional that controls the step if the caller has none: the component of the residual along
 * its first change, which is nearly the direction of dR/dp. */
typedef struct {
    double *direction; /* the unperturbed residual, until the first sample */
    bool has_direction;
} Projection;

static void project_residual(void *context, const Problem *problem, const double state[],
                             const double residual[], double values[])
{
    (void)state;
    Projection *projection = context;
    if (!projection->has_direction && isfinite(problem_dot(problem, residual, residual))) {
        vector_combine(problem->size, residual, -1, projection->direction, projection->direction);
        projection->has_direction = true;
    }
    values[0] = problem_dot(problem, projection->direction, residual);
}

Status residual_parameter_derivative(const Problem *problem, const double state[], int parameter,
                                     double step, const Functionals *functionals,
                                     double derivative[], Error *error)
{
    SCRATCH_POOL(scratch);
    Projection projection = {0};
    Functionals projected = {.count = 1,
                             .evaluate = project_residual,
                             .context = &projection,
                             .derivatives = (double[1]){0}};
    if (!functionals) {
        projection.direction = NEW(scratch, double, problem->size);
        problem_residual(problem, state, projection.direction);
        functionals = &projected;
    }
    Perturbation perturbation = {.problem = problem,
                                 .state = state,
                                 .parameter = parameter,
                                 .functionals = functionals,
                                 .wants_residual = derivative != NULL};
    size_t count = (size_t)functionals->count;
    SampledFunction function = {.evaluate = sample,
                                .context = &perturbation,
                                .count = count + (derivative ? problem->size : 0),
                                .monitored = functionals->count};
    double *derivatives = NEW(scratch, double, function.count);
    TRY(central_difference(function, step, derivatives, error));
    memcpy(functionals->derivatives, derivatives, count * sizeof *derivatives);
    if (derivative)
        memcpy(derivative, derivatives + count, problem->size * sizeof *derivatives);
    return STATUS_OK;
}
