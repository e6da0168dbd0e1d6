/* The turbulence intensity and viscosity ratio of the free stream, and the scales of the model. */
#include "model/turbulence.h"

#include "model/boundary_means.h"
#include "model/rows.h"

#include <math.h>

/* The default viscosity ratio is that of nu tilde = 3 nu in the Spalart-Allmaras model. */
static const double DEFAULT_INTENSITY = 0.001,
                    DEFAULT_VISCOSITY_RATIO = 81 / (27 + 7.1 * 7.1 * 7.1),
                    DEFAULT_TURBULENT_PRANDTL = 0.9;

/* The size of the no-slip walls in one passage of the row where they are largest; without such
 * walls, the size of the mesh. */
static double measure_walls(const Case *setup, double (*size)(const Mesh *, const bool[]))
{
    const Mesh *mesh = setup->baseline;
    int faces = (mesh->passage ? mesh->passage : mesh)->face_count;
    double length = 0;
    for (int r = 0; r < setup->row_count; r++) {
        SCRATCH_POOL(scratch);
        Group walls = case_no_slip_faces(scratch, setup, r);
        bool *marks = NEW(scratch, bool, mesh->node_count);
        while (walls.count && walls.members[walls.count - 1] >= faces)
            walls.count--;
        mesh_mark_nodes(mesh, &walls, marks);
        length = fmax(length, size(mesh, marks));
    }
    return length > 0 ? length : size(mesh, NULL);
}

/* The wall length must not depend on the coordinate axes, whereas the unit of omega is part of the
 * dataset format. A compressor's free stream may be at rest, so its blade speed sets the reference
 * speed. */
static void set_scales(Case *setup)
{
    Physics *physics = &setup->physics;
    double speed = hypot(physics->stream.speed, 0.01 * physics->stream.sound_speed);
    physics->wall_length = measure_walls(setup, mesh_diameter);
    physics->omega_unit = speed / measure_walls(setup, mesh_extent);
    physics->reference_speed = fmax(speed, case_throughflow_speed(setup));
}

static Status check_intensity(double intensity, const char *location, Error *error)
{
    if (intensity < 1)
        return STATUS_OK;
    return FAIL(error, "%s: the intensity is a fraction; for %g%%, write %g", location, intensity,
                intensity / 100);
}

static Status complete(Pool *pool, const Case *setup, const Group *group,
                       PrescribedData *prescribed_data, Error *error)
{
    const FreeStream *stream = &setup->physics.stream;
    if (!setup->physics.equations->turbulence.count) {
        prescribed_clear(prescribed_data, PRESCRIBED_INTENSITY);
        prescribed_clear(prescribed_data, PRESCRIBED_VISCOSITY_RATIO);
        return STATUS_OK;
    }
    if (prescribed_has(prescribed_data, PRESCRIBED_INTENSITY)) {
        BoundaryMeans means;
        TRY(boundary_means_find(setup, prescribed_data, group, &means, error));
        TRY(check_intensity(means.mean.prescribed[PRESCRIBED_INTENSITY],
                            formula_location(prescribed_data->formulas[PRESCRIBED_INTENSITY]),
                            error));
    }
    prescribed_default(pool, prescribed_data, PRESCRIBED_INTENSITY, stream->intensity);
    prescribed_default(pool, prescribed_data, PRESCRIBED_VISCOSITY_RATIO, stream->viscosity_ratio);
    return STATUS_OK;
}

/* A turbulence level of the free stream is the value `of_stream`, else the mean on the first
 * boundary that prescribes the slot, else stays as it is. */
static Status find_level(const Expression *of_stream, PrescribedSlot slot, const Case *setup,
                         double *level, Error *error)
{
    for (const Boundary *b = setup->boundaries + setup->boundary_count; b-- > setup->boundaries;)
        if (prescribed_has(&b->prescribed_data, slot)) {
            BoundaryMeans means;
            TRY(boundary_means_find(setup, &b->prescribed_data, b->group, &means, error));
            *level = means.mean.prescribed[slot];
        }
    *level = case_number(setup, of_stream, *level);
    return STATUS_OK;
}

Status turbulence_build(Pool *pool, Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    const FlowDescription *flow = &setup->description->flow;
    if (physics->equations->turbulence.count) {
        double intensity = DEFAULT_INTENSITY, ratio = DEFAULT_VISCOSITY_RATIO;
        TRY(find_level(flow->turbulence_intensity, PRESCRIBED_INTENSITY, setup, &intensity, error));
        TRY(find_level(flow->viscosity_ratio, PRESCRIBED_VISCOSITY_RATIO, setup, &ratio, error));
        if (flow->turbulence_intensity)
            TRY(check_intensity(intensity, flow->turbulence_intensity->location, error));
        physics->viscosity.turbulent_prandtl =
            case_number(setup, flow->turbulent_prandtl, DEFAULT_TURBULENT_PRANDTL);
        set_scales(setup);
        physics_set_turbulence(physics, intensity, ratio);
    }
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->accepted_slots & PRESCRIBED_BIT(PRESCRIBED_INTENSITY))
            TRY(complete(pool, setup, b->group, &b->prescribed_data, error));
    if (setup->exact.has)
        TRY(complete(pool, setup, NULL, &setup->exact, error));
    return complete(pool, setup, NULL, &setup->initial, error);
}
