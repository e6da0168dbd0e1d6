/* From a document to a case: equations, order and motions. */
#include "io/case/sections.h"

#include "base/vec3.h"
#include "mesh/cell.h"
#include "model/absorbing_layer.h"
#include "model/shaping.h"

#include <string.h>

enum { DEFAULT_ORDER = 3 };

static Status read_equations(const Document *document, Physics *physics, Error *error)
{
    const Entry *entry = section_entry(document_section(document, "flow"), "equations");
    Guess guess = {.wanted = entry ? entry->text : ""};
    for (physics->equations = equation_sets; physics->equations->name; physics->equations++)
        if (guess_offer(&guess, physics->equations->name)) {
            physics->components = physics->equations->is_flow
                                      ? physics->dim + 2 + physics->equations->turbulence.count
                                      : 1;
            return STATUS_OK;
        }
    if (!entry)
        return FAIL(error, "%s: [flow] needs the key 'equations', one of %s", document->name,
                    guess.all);
    guess_fail(&guess, "equations", error);
    return FAIL_AT(error, "%s", entry->place);
}

bool case_needs_mesh(const Document *document)
{
    Physics physics = {0};
    return read_equations(document, &physics, &(Error){{0}}) != STATUS_OK ||
           !physics.equations->is_lumped;
}

static Status read_motion(const Section *section, const Mesh *mesh, Motion *motion, Error *error)
{
    *motion = (Motion){
        .place = section->place,
        .translation = {section_formula(section, "surge"), section_formula(section, "heave"),
                        section_formula(section, "sway")},
        .pitch = section_formula(section, "pitch"),
        .axis = {0, 0, 1},
        .radius = section_number(section, "radius", 0),
    };
    section_point(section, "pivot", motion->pivot);
    section_point(section, "axis", motion->axis);
    if (*section->name)
        TRY(mesh_find_boundary(mesh, section->name, &motion->group, error));
    if (mesh->dim == 2 && (motion->translation[2] || section_entry(section, "axis")))
        return FAIL(error, "sway and axis need a 3D mesh; remove them");
    if (motion->pitch && !section_entry(section, "pivot"))
        return FAIL(error, "pitch needs a pivot, as in 'pivot = 0.25, 0'");
    double length = vec3_length(motion->axis);
    if (length == 0)
        return FAIL(error, "the axis has no length; give its direction");
    for (int d = 0; d < 3; d++)
        motion->axis[d] /= length;
    return STATUS_OK;
}

static Status read_motions(Pool *pool, const Document *document, Case *setup, Error *error)
{
    for (int k = 0; k < document->count; k++) {
        const Section *section = &document->sections[k];
        if (strcmp(section->kind, "motion") != 0)
            continue;
        Motion *motion = APPEND(pool, setup->motions, setup->motion_count);
        if (read_motion(section, setup->mesh, motion, error) != STATUS_OK)
            return FAIL_AT(error, "%s", section->place);
        for (const Motion *other = setup->motions; other < motion; other++)
            if (other->group == motion->group)
                return FAIL(error, "%s: this boundary already moves, at %s; join the two sections",
                            section->place, other->place);
    }
    return STATUS_OK;
}

static Status read_ode(Pool *pool, const Document *document, Instants known, Case *setup,
                       Error *error)
{
    const Section *flow = document_section(document, "flow");
    setup->order = 1;
    setup->physics.has_source = true;
    setup->physics.rate = section_formula(flow, "rate");
    if (!setup->physics.rate)
        return FAIL(error, "%s: an ode needs 'rate', du/dt as an expression of u and t",
                    flow->place);
    if (formula_uses_position(setup->initial.formulas[PRESCRIBED_VALUE]))
        return FAIL(error, "%s: an ode has no x, y or z; remove them",
                    formula_place(setup->initial.formulas[PRESCRIBED_VALUE]));
    setup->boundary_count = 1;
    setup->boundaries = NEW(pool, Boundary, 1);
    *setup->boundaries = (Boundary){flow->place, setup->mesh->boundaries.items,
                                    .type = setup->physics.equations->boundaries};
    setup->face_boundaries = NEW(pool, const Boundary *, setup->mesh->face_count);
    for (int f = 0; f < setup->mesh->face_count; f++)
        setup->face_boundaries[f] = setup->boundaries;
    zones_divide(pool, setup, false);
    TRY(time_read(pool, document_section(document, "time"), known, setup, error));
    ode_find_scales(setup);
    return STATUS_OK;
}

static Status read_problem(Pool *pool, Document *document, const RestartContext *known, Case *setup,
                           Error *error)
{
    setup->physics.dim = setup->mesh->dim;
    TRY(read_equations(document, &setup->physics, error));
    if (known->settings)
        TRY(settings_apply(document, known->settings, setup->physics.equations, error));
    TRY(keys_parse(document, &setup->physics, error));

    const Section *flow = document_section(document, "flow");
    int capturing;
    TRY(section_choice(flow, "shock_capturing", "off|on", &capturing, error));
    if (capturing && !setup->physics.equations->is_flow)
        return FAIL(error, "%s: %s is linear and has no shocks; turn shock_capturing off",
                    section_entry(flow, "shock_capturing")->place, setup->physics.equations->name);
    setup->physics.captures_shocks = capturing;
    setup->everywhere = section_prescribed(flow);
    setup->initial = section_prescribed(document_section(document, "initial"));
    setup->exact = section_prescribed(document_section(document, "exact"));
    setup->physics.has_source = prescribed_has(&setup->everywhere, PRESCRIBED_SOURCE) ||
                                setup->physics.equations->turbulence.count;
    gust_read(document_section(document, "gust"), setup);
    if (setup->physics.equations->is_lumped)
        return read_ode(pool, document, known->instants, setup, error);

    TRY(section_count(document_section(document, "space"), "order", 1, MAX_ORDER, &setup->order,
                      error));
    TRY(read_motions(pool, document, setup, error));
    TRY(boundaries_read(pool, document, setup, error));
    TRY(zones_read(pool, document, setup, error));
    TRY(annulus_read(pool, document, setup, error));
    TRY(planes_check_interfaces(setup, error));
    TRY(time_read(pool, document_section(document, "time"), known->instants, setup, error));
    TRY(waves_assign(pool, setup, error));
    TRY(planes_complete(pool, setup, error));
    if (setup->physics.equations->is_flow)
        TRY(fluid_read(pool, document, known, &setup->physics, error));
    TRY(setup->physics.equations->is_flow ? stream_read(pool, document, setup, error)
                                          : scalar_read(document, setup, error));
    if (setup->physics.equations->is_flow) {
        TRY(annulus_complete(pool, document, setup, error));
        TRY(stabilization_read(document_section(document, "space"), setup, error));
    }
    zones_order(setup);
    TRY(gust_check(setup, error));
    return absorption_read(pool, flow, setup, error);
}

static Case *case_new(Pool *pool, const Mesh *mesh)
{
    Case *setup = NEW(pool, Case, 1);
    *setup = (Case){.baseline = mesh_with_nodes(pool, mesh, NULL), .order = DEFAULT_ORDER};
    setup->mesh = setup->baseline;
    return setup;
}

RestartContext case_restart_context(Pool *pool, const Case *setup, bool stretch)
{
    return (RestartContext){.instants = case_instants(pool, setup, stretch),
                            .substance = setup->physics.fluid.substance,
                            .settings = setup->settings};
}

/* Reads the problem again on the sector, if there is one. Its designs stay those of the passage. */
static Status repeat_passages(Pool *pool, Document *document, Case **result, Error *error)
{
    const Case *passage = *result;
    const Mesh *sector;
    TRY(sectors_repeat(pool, passage, &sector, error));
    if (!sector)
        return STATUS_OK;
    RestartContext known = case_restart_context(pool, passage, false);
    Case *setup = *result = case_new(pool, sector);
    TRY(read_problem(pool, document, &known, setup, error));
    setup->mesh = sector;
    setup->text = passage->text;
    setup->settings = passage->settings;
    setup->designs = passage->designs;
    setup->design_count = passage->design_count;
    setup->variables = passage->variables;
    setup->variable_count = passage->variable_count;
    setup->goal = passage->goal;
    return sectors_spread_motions(pool, setup, error);
}

/* The problem is read on the baseline, so that nothing but the geometry depends on a shape. */
Status case_build(Pool *pool, Document *document, const Mesh *mesh, RestartContext known,
                  Case **result, Error *error)
{
    Mesh *cell = NULL;
    TRY(keys_identify(document, error));
    TRY(keys_settle_rivals(document, error));
    TRY(numbers_apply(document, error));
    if (!case_needs_mesh(document))
        TRY(mesh_cell(pool, "ode", &cell, error));
    mesh = cell ? cell : mesh->passage ? mesh->passage : mesh;
    Case *setup = *result = case_new(pool, mesh);
    TRY(read_problem(pool, document, &known, setup, error));
    TRY(designs_read(pool, document, setup, error));
    setup->text = document_text(document); /* some keys may have been dropped */
    setup->settings = settings_resolve(pool, document, setup);
    if (!known.is_shaped || cell)
        TRY(shaping_apply(pool, setup, error));
    else
        setup->mesh = mesh;
    return repeat_passages(pool, document, result, error);
}
