/* The turbulence that enters a flow. A model without any ignores these keys, as an inviscid flow
 * does its viscosity, so that one case file serves them all. */
#include "io/case/sections.h"

#include "model/rows.h"

#include <math.h>

/* The ratio is that of nu tilde = 3 nu. */
static const double INTENSITY = 0.001, VISCOSITY_RATIO = 81 / (27 + 7.1 * 7.1 * 7.1), PRANDTL = 0.9;

Group case_no_slip_faces(Pool *pool, const Case *setup, int row)
{
    Group faces = {0};
    for (int f = 0; f < setup->mesh->face_count; f++)
        if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_no_slip &&
            (row == NONE || case_face_row(setup, f) == row))
            *APPEND(pool, faces.members, faces.count) = f;
    return faces;
}

/* The size of the largest blade, however many there are. */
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

/* The length must not depend on the axes, and the unit of omega is a part of the format. A
 * compressor's free stream is at rest, so its blades set the pace. */
static void set_scales(Case *setup)
{
    Physics *physics = &setup->physics;
    double speed = hypot(physics->stream.speed, 0.01 * physics->stream.sound_speed);
    physics->wall_length = measure_walls(setup, mesh_diameter);
    physics->omega_unit = speed / measure_walls(setup, mesh_extent);
    physics->reference_speed = fmax(speed, case_through_speed(setup));
}

static Status check_intensity(double intensity, const char *place, Error *error)
{
    if (intensity < 1)
        return STATUS_OK;
    return FAIL(error, "%s: the intensity is a fraction; for %g%%, write %g", place, intensity,
                intensity / 100);
}

static Status complete(Pool *pool, const Case *setup, const Group *group,
                       PrescribedData *prescribed_data, Error *error)
{
    const FreeStream *stream = &setup->physics.stream;
    if (!setup->physics.equations->turbulence.count) {
        prescribed_data->has &=
            ~(PRESCRIBED_BIT(PRESCRIBED_INTENSITY) | PRESCRIBED_BIT(PRESCRIBED_VISCOSITY_RATIO));
        prescribed_data->formulas[PRESCRIBED_INTENSITY] =
            prescribed_data->formulas[PRESCRIBED_VISCOSITY_RATIO] = NULL;
        return STATUS_OK;
    }
    if (prescribed_has(prescribed_data, PRESCRIBED_INTENSITY)) {
        BoundaryMeans survey;
        TRY(boundary_means_find(setup, prescribed_data, group, &survey, error));
        TRY(check_intensity(survey.mean.given[PRESCRIBED_INTENSITY],
                            formula_place(prescribed_data->formulas[PRESCRIBED_INTENSITY]), error));
    }
    prescribed_default(pool, prescribed_data, PRESCRIBED_INTENSITY, stream->intensity);
    prescribed_default(pool, prescribed_data, PRESCRIBED_VISCOSITY_RATIO, stream->viscosity_ratio);
    return STATUS_OK;
}

/* What [flow] leaves open, the first boundary that has it decides. */
static Status read_level(const Section *flow, const char *key, PrescribedSlot slot,
                         const Case *setup, double *level, Error *error)
{
    for (const Boundary *b = setup->boundaries + setup->boundary_count; b-- > setup->boundaries;)
        if (prescribed_has(&b->prescribed_data, slot)) {
            BoundaryMeans survey;
            TRY(boundary_means_find(setup, &b->prescribed_data, b->group, &survey, error));
            *level = survey.mean.given[slot];
        }
    *level = section_number(flow, key, *level);
    return STATUS_OK;
}

Status turbulence_read(Pool *pool, const Section *flow, Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    const Entry *entry = section_entry(flow, "turbulence_intensity");
    if (physics->equations->turbulence.count) {
        double intensity = INTENSITY, ratio = VISCOSITY_RATIO;
        TRY(read_level(flow, "turbulence_intensity", PRESCRIBED_INTENSITY, setup, &intensity,
                       error));
        TRY(read_level(flow, "viscosity_ratio", PRESCRIBED_VISCOSITY_RATIO, setup, &ratio, error));
        if (entry)
            TRY(check_intensity(intensity, entry->place, error));
        physics->viscosity.turbulent_prandtl = section_number(flow, "turbulent_prandtl", PRANDTL);
        set_scales(setup);
        physics_set_turbulence(physics, intensity, ratio);
    }
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->takes & PRESCRIBED_BIT(PRESCRIBED_INTENSITY))
            TRY(complete(pool, setup, b->group, &b->prescribed_data, error));
    if (setup->exact.has)
        TRY(complete(pool, setup, NULL, &setup->exact, error));
    return complete(pool, setup, NULL, &setup->initial, error);
}
