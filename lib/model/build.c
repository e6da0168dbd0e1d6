/* The order in which the parts of a case are derived. */
#include "model/build.h"

#include "model/absorbing_layer.h"
#include "model/annulus.h"
#include "model/boundary_assignment.h"
#include "model/case_motion.h"
#include "model/free_stream.h"
#include "model/gust.h"
#include "model/interfaces.h"
#include "model/row_layout.h"
#include "model/scalar_scales.h"
#include "model/sectors.h"
#include "model/shaping.h"
#include "model/stabilization.h"
#include "model/time_scheme.h"
#include "model/waves.h"

static Status bind_expressions(Pool *pool, Case *setup, Error *error)
{
    const CaseDescription *description = setup->description;
    setup->formulas = NEW(pool, Formula *, description->expression_count + 1);
    for (int k = 0; k < description->expression_count; k++)
        TRY(expression_bind(pool, description->expressions[k], setup->parameters,
                            &setup->formulas[k], error));
    return STATUS_OK;
}

static void set_equations(Case *setup)
{
    const CaseDescription *description = setup->description;
    const FlowDescription *flow = &description->flow;
    Physics *physics = &setup->physics;
    physics->dim = setup->mesh->dim;
    physics->equations = flow->equations;
    physics->components = case_component_count(flow->equations, physics->dim);
    physics->captures_shocks = flow->captures_shocks;
    setup->volume_data = case_prescribed(setup, &flow->volume_data);
    setup->initial = case_prescribed(setup, &description->initial);
    setup->exact = case_prescribed(setup, &description->exact);
    physics->has_source =
        prescribed_has(&setup->volume_data, PRESCRIBED_SOURCE) || flow->equations->turbulence.count;
    gust_prescribe(setup);
}

/* A point has no boundaries, motions or interfaces. The only term is the source, which is the rate.
 */
static Status build_on_point(Pool *pool, Instants earlier, Case *setup, Error *error)
{
    const FlowDescription *flow = &setup->description->flow;
    setup->physics.has_source = true;
    setup->physics.rate = case_formula(setup, flow->rate);
    Formula *initial = setup->initial.formulas[PRESCRIBED_VALUE];
    if (formula_uses_position(initial))
        return FAIL(error, "%s: an ode has no x, y or z; remove them", formula_location(initial));
    setup->boundaries = NEW(pool, Boundary, 0);
    row_layout_single(pool, setup);
    TRY(time_scheme_build(pool, earlier, setup, error));
    ode_set_scales(setup);
    return STATUS_OK;
}

/* Each step uses what the steps before it have set. */
static Status build_on_mesh(Pool *pool, Instants earlier, Case *setup, Error *error)
{
    TRY(case_motions_build(pool, setup, error));
    TRY(boundaries_assign(pool, setup, error));
    TRY(row_layout_build(pool, setup, error));
    TRY(annulus_build(pool, setup, error));
    TRY(interfaces_locate(setup, error));
    TRY(time_scheme_build(pool, earlier, setup, error));
    TRY(waves_assign(pool, setup, error));
    TRY(interfaces_complete(pool, setup, error));
    if (setup->physics.equations->is_flow) {
        TRY(free_stream_build(pool, setup, error));
        TRY(annulus_complete(pool, setup, error));
        TRY(stabilization_build(setup, error));
    } else {
        TRY(scalar_set_scales(setup, error));
    }
    row_layout_order(setup);
    TRY(gust_check(setup, error));
    return absorption_build(pool, setup, error);
}

static Status build(Pool *pool, const CaseDescription *description, const double values[],
                    const Mesh *mesh, Instants earlier, Case **result, Error *error)
{
    Case *setup = *result = NEW(pool, Case, 1);
    *setup = (Case){.description = description,
                    .parameters = description->parameters,
                    .baseline = mesh_with_nodes(pool, mesh, NULL),
                    .order = description->order};
    setup->mesh = setup->baseline;
    setup->parameters.values = NEW(pool, double, setup->parameters.count + 1);
    for (int k = 0; k < setup->parameters.count; k++)
        setup->parameters.values[k] = values[k];
    TRY(bind_expressions(pool, setup, error));
    set_equations(setup);
    if (mesh->dim == 0)
        return build_on_point(pool, earlier, setup, error);
    return build_on_mesh(pool, earlier, setup, error);
}

Status case_new(Pool *pool, const CaseDescription *description, const Mesh *mesh, Instants earlier,
                Case **setup, Error *error)
{
    return build(pool, description, description->parameters.values, mesh, earlier, setup, error);
}

/* Copies the members that are not derived from the description. */
static void copy_designs_and_text(const Case *from, Case *to)
{
    to->text = from->text;
    to->settings = from->settings;
    to->is_varied = from->is_varied;
    to->designs = from->designs;
    to->design_count = from->design_count;
    to->variables = from->variables;
    to->variable_count = from->variable_count;
    to->optimization = from->optimization;
}

Status case_repeat_passages(Pool *pool, Case **setup, Error *error)
{
    const Case *passage = *setup;
    const Mesh *sector;
    TRY(sectors_repeat(pool, passage, &sector, error));
    if (!sector)
        return STATUS_OK;
    TRY(build(pool, passage->description, passage->parameters.values, sector,
              case_instants(pool, passage, false), setup, error));
    (*setup)->mesh = sector;
    copy_designs_and_text(passage, *setup);
    return sectors_spread_motions(pool, *setup, error);
}

/* The variables that are parameters take their values from `parameters`, and the others from
 * `variables`. */
static Status rebuild(Pool *pool, const Case *setup, const double parameters[],
                      const double variables[], const Mesh *mesh, Case **result, Error *error)
{
    const Mesh *passage = mesh->passage ? mesh->passage : mesh;
    TRY(build(pool, setup->description, parameters, passage, case_instants(pool, setup, true),
              result, error));
    Case *varied = *result;
    copy_designs_and_text(setup, varied);
    varied->is_varied = true;
    varied->mesh = passage;
    varied->variables = NEW(pool, Variable, setup->variable_count + 1);
    for (int v = 0; v < setup->variable_count; v++) {
        int parameter = setup->variables[v].parameter;
        varied->variables[v] = setup->variables[v];
        varied->variables[v].value = parameter == NONE ? variables[v] : parameters[parameter];
    }
    TRY(shaping_release_walls(varied, error));
    return case_repeat_passages(pool, result, error);
}

Status case_with_parameters(Pool *pool, const Case *setup, const double values[], Case **result,
                            Error *error)
{
    SCRATCH_POOL(scratch);
    return rebuild(pool, setup, values, shaping_values(scratch, setup), setup->mesh, result, error);
}

Status case_with_variables(Pool *pool, const Case *setup, const double values[], const Mesh *mesh,
                           Case **result, Error *error)
{
    SCRATCH_POOL(scratch);
    double *parameters = pool_copy(scratch, setup->parameters.values,
                                   (size_t)setup->parameters.count, sizeof(double));
    for (int v = 0; v < setup->variable_count; v++)
        if (setup->variables[v].parameter != NONE)
            parameters[setup->variables[v].parameter] = values[v];
    return rebuild(pool, setup, parameters, values, mesh, result, error);
}
