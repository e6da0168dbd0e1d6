/* The Mach number to which the stabilisation of a slow flow is scaled. */
#include "case/parts.h"

#include "base/vector.h"

#include <math.h>

/* Below this Mach number a gas counts as at rest. Only sound or a shock can then disturb it, and
 * the stabilisation is not scaled. */
static const double RESTING_MACH = 1e-6;

/* The greatest speed that the free stream, the blades or a sliding wall give the flow. */
static Status find_driving_speed(const Case *setup, double *speed, Error *error)
{
    *speed = fmax(setup->physics.stream.speed, case_through_speed(setup));
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        Survey survey;
        if (!b->type->is_wall || !givens_have(&b->givens, GIVEN_VELOCITY))
            continue;
        TRY(survey_givens(setup, &b->givens, b->group, &survey, error));
        *speed = fmax(*speed, vector_length(&survey.largest[GIVEN_VELOCITY]));
    }
    return STATUS_OK;
}

/* The size of the largest wall, or that of the mesh if it has none. */
static double body_length(const Case *setup)
{
    const Mesh *mesh = setup->baseline;
    double length = 0;
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        SCRATCH_POOL(scratch);
        if (!b->type->is_wall)
            continue;
        bool *marks = NEW(scratch, bool, mesh->node_count);
        mesh_mark_nodes(mesh, b->group, marks);
        length = fmax(length, mesh_diameter(mesh, marks));
    }
    return length > 0 ? length : mesh_diameter(mesh, NULL);
}

/* An oscillation is acoustic, however slow the flow, if its wavelength is no longer than the body.
 * So the result is never below FULL_UPWIND_MACH times the body's length in wavelengths. That also
 * gives a scale to a body that oscillates in a gas at rest. */
Status stabilization_read(const Section *space, Case *setup, Error *error)
{
    Physics *physics = &setup->physics;
    double speed, sound = physics->stream.sound_speed;
    TRY(section_number_or_auto(space, "stabilization_mach", &physics->stabilization_mach, error));
    if (physics->stabilization_mach > 0)
        return STATUS_OK;
    TRY(find_driving_speed(setup, &speed, error));
    Frequencies set = setup->marching ? setup->marching->set : setup->timeline->set;
    if (set.count && speed < FULL_UPWIND_MACH * sound)
        speed = fmax(speed, FULL_UPWIND_MACH * set.values[0] * body_length(setup));
    physics->stabilization_mach = speed > RESTING_MACH * sound ? speed / sound : 1;
    return STATUS_OK;
}
