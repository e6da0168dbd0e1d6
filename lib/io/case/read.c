/* Reading the sections of a document into a description, and building the case from that. */
#include "io/case/read.h"

#include "io/case/boundaries.h"
#include "io/case/designs.h"
#include "io/case/flow.h"
#include "io/case/fluid.h"
#include "io/case/keys.h"
#include "io/case/parameters.h"
#include "io/case/settings.h"
#include "io/case/time.h"
#include "mesh/point.h"
#include "model/build.h"
#include "model/shaping.h"

#include <string.h>

enum { DEFAULT_ORDER = 3, MAX_PASSAGES = 1000 };

bool case_needs_mesh(const Document *document)
{
    const Equations *equations;
    return flow_read_equations(document, &equations, &(Error){{0}}) != STATUS_OK ||
           equations_have_flux(equations);
}

static Status read_motion(const ValueReader *reader, const Section *section, int dim, Error *error)
{
    static const char *const translation_keys[] = {"surge", "heave", "sway"};
    CaseDescription *description = reader->description;
    MotionDescription *motion =
        APPEND(reader->pool, description->motions, description->motion_count);
    *motion = (MotionDescription){.location = section->location, .boundary = section->name};
    for (int d = 0; d < 3; d++)
        motion->translation[d] = read_expression(reader, section, translation_keys[d]);
    motion->pitch = read_expression(reader, section, "pitch");
    motion->radius = read_expression(reader, section, "radius");
    motion->pivot = read_vector(reader, section, "pivot");
    motion->axis = read_vector(reader, section, "axis");
    if (dim == 2 && (motion->translation[2] || motion->axis.location))
        return FAIL(error, "%s: sway and axis need a 3D mesh; remove them", section->location);
    if (motion->pitch && !motion->pivot.location)
        return FAIL(error, "%s: pitch needs a pivot, as in 'pivot = 0.25, 0'", section->location);
    return STATUS_OK;
}

static Status read_zone(const ValueReader *reader, const Section *section, Error *error)
{
    CaseDescription *description = reader->description;
    ZoneDescription *zone = APPEND(reader->pool, description->zones, description->zone_count);
    *zone = (ZoneDescription){.location = section->location, .name = section->name};
    zone->velocity = read_vector(reader, section, "velocity");
    zone->axis = read_vector(reader, section, "axis");
    zone->center = read_vector(reader, section, "center");
    zone->rpm = read_expression(reader, section, "rpm");
    TRY(read_count(section, "passages", 1, MAX_PASSAGES, &zone->passages, error));
    return read_spectrum(reader, section, &zone->spectrum, error);
}

/* Reads the sections that an ODE does not have. */
static Status read_mesh_sections(const ValueReader *reader, const Document *document,
                                 const Mesh *mesh, Error *error)
{
    CaseDescription *description = reader->description;
    const Section *space = document_section(document, "space");
    description->order = DEFAULT_ORDER;
    TRY(section_count(space, "order", 1, MAX_ORDER, &description->order, error));
    TRY(section_number_or_auto(space, "stabilization_mach", &description->stabilization_mach,
                               error));
    description->gust = read_prescribed(reader, document_section(document, "gust"));
    for (int k = 0; k < document->count; k++) {
        const Section *section = &document->sections[k];
        if (!strcmp(section->kind, "motion"))
            TRY(read_motion(reader, section, mesh->dim, error));
        else if (!strcmp(section->kind, "boundary"))
            TRY(boundary_read(*reader, section, mesh, error));
        else if (!strcmp(section->kind, "zone"))
            TRY(read_zone(reader, section, error));
    }
    return STATUS_OK;
}

static Status read_fluid(const ValueReader *reader, Document *document,
                         const RestartContext *restart, Error *error)
{
    FluidDescription *fluid = &reader->description->fluid;
    TRY(fluid_read(reader->pool, document, restart, &fluid->substance, error));
    fluid->gamma = read_expression(reader, document_section(document, "fluid"), "gamma");
    fluid->gas_constant =
        read_expression(reader, document_section(document, "fluid"), "gas_constant");
    return STATUS_OK;
}

/* The description must have its equations and parameters. */
static Status read_sections(Pool *pool, Document *document, const Mesh *mesh,
                            const RestartContext *restart, CaseDescription *description,
                            Error *error)
{
    const Equations *equations = description->flow.equations;
    if (restart->settings)
        TRY(settings_apply(document, restart->settings, equations, error));
    TRY(keys_parse(document, equations, mesh->dim, description->parameters, error));
    ValueReader reader = {pool, description, .boundary = NONE};
    if (equations->is_flow)
        TRY(read_fluid(&reader, document, restart, error));
    TRY(flow_read(&reader, document_section(document, "flow"), error));
    description->initial = read_prescribed(&reader, document_section(document, "initial"));
    description->exact = read_prescribed(&reader, document_section(document, "exact"));
    if (mesh->dim > 0)
        TRY(read_mesh_sections(&reader, document, mesh, error));
    return time_read(&reader, document_section(document, "time"), error);
}

RestartContext case_restart_context(Pool *pool, const Case *setup, bool rescales)
{
    return (RestartContext){.instants = case_instants(pool, setup, rescales),
                            .substance = setup->physics.fluid.substance,
                            .settings = setup->settings};
}

Status case_read(Pool *pool, Document *document, const Mesh *mesh, RestartContext restart,
                 Case **result, Error *error)
{
    CaseDescription *description = NEW(pool, CaseDescription, 1);
    *description = (CaseDescription){.name = document->name, .order = 1};
    TRY(keys_identify(document, error));
    TRY(keys_resolve_alternatives(document, error));
    TRY(parameters_read(pool, document, &description->parameters, error));
    TRY(flow_read_equations(document, &description->flow.equations, error));
    const Equations *equations = description->flow.equations;
    if (!equations_have_flux(equations))
        mesh = mesh_point(pool, equations->name);
    else if (mesh->dim == 0)
        return FAIL(error, "%s needs a mesh, and has only a point", equations->name);
    else if (mesh->passage)
        mesh = mesh->passage;
    TRY(read_sections(pool, document, mesh, &restart, description, error));

    TRY(case_new(pool, description, mesh, restart.instants, result, error));
    Case *setup = *result;
    TRY(designs_read(pool, document, setup, error));
    setup->text = document_text(document);
    setup->settings = settings_resolve(pool, document, setup);
    if (restart.is_shaped)
        setup->mesh = mesh;
    else
        TRY(shaping_apply(pool, setup, error));
    return case_repeat_passages(pool, result, error);
}
