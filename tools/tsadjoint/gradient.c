/* With R(u, a) = 0 and A' psi = -dJ/du, the total derivative of J is the partial derivative of the
 * Lagrangian J + psi.R. For a shape, that is taken in reverse mode to the nodes and on to the
 * variables. For a parameter, the Lagrangian is differenced: see driver/parameter_derivative.h. */
#include "gradient.h"

#include "driver/parameter_derivative.h"
#include "hdg/geometry_adjoint.h"
#include "hdg/norm.h"
#include "hdg/transfer.h"
#include "linear/vector.h"

#include <math.h>

static const double PARAMETER_STEP = 1e-2; /* of its typical change */

typedef struct {
    const Objective *objective;
    const double *term_derivatives; /* the objective's derivatives by its terms */
    double *psi;
} Lagrangian;

static bool are_finite(size_t count, const double values[])
{
    return isfinite(vector_dot(count, values, values));
}

/* Solves the adjoint equations for psi, with dJ/du in `adjoints`, and adds psi.dR/dx to the adjoint
 * variables of the geometry. What remains of dJ/du acts on the initial condition, if an instant is
 * fixed. */
static Status solve_adjoint(const Study *study, const AdjointVariables *adjoints, double tolerance,
                            double psi[], double record[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Problem *problem = &study->problem;
    size_t size = (size_t)study->space.size;
    TRY(newton_solve_adjoint(study->newton, adjoints->state, tolerance, psi, record, error));
    vector_combine(problem->size, psi, -2, psi, psi);
    if (!study->elasticity)
        return STATUS_OK;
    problem_geometry_adjoint(problem, study->state, psi, adjoints);
    if (!problem->time_grid->fixed_count)
        return STATUS_OK;
    double *seed = NEW(scratch, double, size);
    for (size_t i = 0; i < (time_grid_is_oversampled(problem->time_grid) ? problem->size : size);
         i++)
        seed[i % size] += adjoints->state[i];
    return comm_agree(
        space_comm(&study->space),
        problem_initial_condition_adjoint(problem, study->state, seed, adjoints, error), error);
}

static Status differentiate_by_shape(const Study *study, const Lagrangian *lagrangian,
                                     double tolerance, double record[], double nodes[][3],
                                     double gradient[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Problem *problem = &study->problem;
    AdjointVariables adjoints = adjoint_variables_new(scratch, problem);
    objective_reverse(lagrangian->objective, lagrangian->term_derivatives, problem, study->state,
                      &adjoints, nodes, gradient);
    halo_exchange(&study->space.pattern, REDUCE_SUM, problem->time_grid->count, adjoints.state);
    if (!isfinite(problem_dot(problem, adjoints.state, adjoints.state)))
        return FAIL_AS(STATUS_UNCONVERGED, error,
                       "it has no derivative here; check it for a root or a logarithm of zero");
    if (objective_needs_flow(lagrangian->objective))
        TRY(solve_adjoint(study, &adjoints, tolerance, lagrangian->psi, record, error));
    if (!study->elasticity)
        return STATUS_OK;
    size_t count = 3 * (size_t)study->base_case->mesh->node_count;
    double(*of_flow)[3] = pool_allocate(scratch, count, sizeof(double));
    adjoint_variables_add_to_nodes(&adjoints, problem, of_flow);
    comm_allreduce(space_comm(&study->space), REDUCE_SUM, count, *of_flow);
    vector_combine(count, *nodes, 1, *of_flow, *nodes);
    TRY(elasticity_reactions(study->elasticity, study->space.setup->mesh, nodes, error));
    shaping_reverse(study->base_case, study->elasticity, study->space.setup->mesh, nodes, gradient);
    return STATUS_OK;
}

typedef struct {
    int count;
    const Lagrangian *items;
} Lagrangians;

/* Each objective is linearised in its terms, so a strongly nonlinear expression of the terms does
 * not spoil the difference. */
static void evaluate_lagrangians(void *context, const Problem *problem, const double state[],
                                 const double residual[], double values[])
{
    SCRATCH_POOL(scratch);
    const Lagrangians *all = context;
    for (int j = 0; j < all->count; j++) {
        const Lagrangian *l = &all->items[j];
        const double *terms = objective_terms(scratch, l->objective, problem, state);
        values[j] = problem_dot(problem, l->psi, residual) +
                    vector_dot((size_t)l->objective->count, l->term_derivatives, terms);
    }
}

/* Sets gradients[objectives][variables] for the variables that are parameters: dJ/dp + psi . dR/dp.
 */
static Status differentiate_by_parameters(const Study *study, Lagrangians lagrangians,
                                          double gradients[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = study->base_case;
    Functionals functionals = {.count = lagrangians.count,
                               .evaluate = evaluate_lagrangians,
                               .context = &lagrangians,
                               .derivatives = NEW(scratch, double, lagrangians.count)};
    for (int v = 0; v < setup->variable_count; v++) {
        const Variable *variable = &setup->variables[v];
        if (variable->parameter == NONE)
            continue;
        Status status = residual_parameter_derivative(
            &study->problem, study->state, variable->parameter,
            PARAMETER_STEP * study->typical_changes[v], &functionals, NULL, error);
        if (status != STATUS_OK) {
            error_prefix(error, "%s cannot vary to both sides", variable->name);
            return status;
        }
        for (int j = 0; j < lagrangians.count; j++)
            gradients[j * setup->variable_count + v] = functionals.derivatives[j];
    }
    return STATUS_OK;
}

/* The adjoint field, in the case's units. A source enters the residual negated and divided by its
 * scale. */
static State *export_field(Pool *pool, const Study *study, const double psi[])
{
    const TimeGrid *time_grid = study->space.setup->time_grid;
    State *field = transfer_export(pool, &study->space, time_grid, psi);
    const Samples *parts[] = {&field->elements, &field->faces};
    for (int k = 0; k < 2 * field->components; k++) {
        double scale = study->space.physics->scale[k / 2],
               *values = state_values(field, parts[k % 2], k / 2, 0);
        for (int64_t i = 0; i < time_grid->count * parts[k % 2]->points; i++)
            values[i] *= -time_grid->count / (scale * scale);
    }
    return field;
}

Status gradient_compute(Pool *pool, const Study *study, int count, const Objective objectives[],
                        double tolerance, double record[], AdjointSolution *result, Error *error)
{
    SCRATCH_POOL(scratch);
    size_t variables = (size_t)study->base_case->variable_count,
           nodes = (size_t)study->base_case->mesh->node_count;
    Lagrangian *lagrangians = NEW(scratch, Lagrangian, count);
    *result =
        (AdjointSolution){.count = count,
                          .names = NEW(pool, const char *, count),
                          .values = NEW(pool, double, count),
                          .gradients = NEW(pool, double, (count * variables + 1)),
                          .fields = NEW(pool, State *, count),
                          .sensitivity = pool_allocate(pool, count * nodes, sizeof(double[3]))};
    for (int j = 0; j < count; j++) {
        const Objective *objective = &objectives[j];
        TRY(objective_value(objective, &study->problem, study->state, &result->values[j], error));
        lagrangians[j] = (Lagrangian){
            objective,
            objective_term_derivatives(scratch, objective, &study->problem, study->state),
            NEW(scratch, double, study->problem.size)};
        Status status = differentiate_by_shape(study, &lagrangians[j], tolerance, record,
                                               &result->sensitivity[j * nodes],
                                               &result->gradients[j * variables], error);
        if (status == STATUS_OK && !(are_finite(3 * nodes, result->sensitivity[j * nodes]) &&
                                     are_finite(variables, &result->gradients[j * variables])))
            status = FAIL_AS(
                STATUS_UNCONVERGED, error,
                "it is not finite; check that the objective and the case's expressions are smooth");
        if (status != STATUS_OK) {
            error_prefix(error, "the adjoint of %.100s", objective->text);
            return status;
        }
        result->names[j] = objective->text;
        result->fields[j] = export_field(pool, study, lagrangians[j].psi);
    }
    return differentiate_by_parameters(study, (Lagrangians){count, lagrangians}, result->gradients,
                                       error);
}
