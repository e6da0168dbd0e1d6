/* Applying the machine axis to formulas, boundaries and the free stream. */
#include "model/annulus.h"

#include "base/report.h"
#include "base/vec3.h"
#include "mesh/ring.h"
#include "model/boundary_means.h"
#include "model/free_stream.h"
#include "model/rows.h"

#include <string.h>

/* A count of blades or of nodal diameters may differ from an integer by this much. */
static const double INTEGER_TOLERANCE = 1e-3;

static Status set_axis_of_formulas(const Case *setup, Error *error)
{
    for (int k = 0; k < setup->description->expression_count; k++) {
        if (!formula_needs_axis(setup->formulas[k]))
            continue;
        if (!setup->periodicity.is_rotational)
            return FAIL(error,
                        "%s: r and theta are taken about an axis, and the case has none; give a "
                        "[zone] an axis or a center, or write them in x, y and z",
                        formula_location(setup->formulas[k]));
        formula_set_axis(setup->formulas[k], &setup->periodicity);
    }
    return STATUS_OK;
}

/* Prescribes the velocity omega x (x - center) on a wall that has an rpm of its own. */
static Status set_wall_rotation(Pool *pool, const Case *setup, Boundary *wall, Error *error)
{
    const Expression *rpm = wall->description->rpm;
    if (!rpm)
        return STATUS_OK;
    if (!setup->periodicity.is_rotational)
        return FAIL(error,
                    "%s: the case has no axis to turn about; give a [zone] an axis or a center",
                    rpm->location);
    if (!wall->is_axisymmetric)
        return FAIL(error,
                    "%s: '%s' is no surface of revolution, and cannot turn in itself; give "
                    "its round part a group of its own, or its [zone] this rpm",
                    rpm->location, wall->group->name);
    if (!setup->physics.equations->is_viscous)
        return FAIL(error, "%s: an inviscid flow does not feel a wall's own rpm; remove it",
                    rpm->location);
    const double *center = setup->periodicity.center;
    double omega[3], rate = M_PI / 30 * case_number(setup, rpm, 0);
    transform_angular_velocity((PeriodicTransform){setup->periodicity, rate}, omega);
    for (int d = 0; d < setup->mesh->dim; d++) {
        int next = (d + 1) % 3, last = (d + 2) % 3;
        const char *text =
            rate == 0
                ? "0"
                : pool_format(pool, "(%.17g)*(%c - (%.17g)) - (%.17g)*(%c - (%.17g))", omega[next],
                              "xyz"[last], center[last], omega[last], "xyz"[next], center[next]);
        Formula *formula;
        TRY(formula_parse(pool, text, rpm->location, &formula, error));
        prescribed_set(&wall->prescribed_data, PRESCRIBED_VELOCITY + d, formula);
    }
    return STATUS_OK;
}

Status annulus_build(Pool *pool, Case *setup, Error *error)
{
    TRY(set_axis_of_formulas(setup, error));
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++) {
        b->is_axisymmetric = setup->periodicity.is_rotational;
        for (int k = 0; k < b->group->count && b->is_axisymmetric; k++)
            b->is_axisymmetric =
                ring_face_is_axisymmetric(setup->mesh, &setup->periodicity, b->group->members[k]);
        setup->physics.is_annular |=
            b->is_axisymmetric && b->type->open_boundary == OPEN_BOUNDARY_INLET;
        TRY(set_wall_rotation(pool, setup, b, error));
    }
    return STATUS_OK;
}

static void keep_axial(const Case *setup, const double state[], double axial[])
{
    double momentum[3] = {0};
    memcpy(momentum, state + 1, setup->physics.dim * sizeof *state);
    memcpy(axial, state, setup->physics.components * sizeof *state);
    for (int d = 0; d < setup->physics.dim && setup->periodicity.is_rotational; d++)
        axial[1 + d] =
            vec3_dot(momentum, setup->periodicity.direction) * setup->periodicity.direction[d];
}

/* Sets the physics' swept_state to the axial part of the duct's flow, so that no result depends on
 * [initial]. Without an inlet and an outlet, the free stream serves. */
static void find_swept_state(Case *setup)
{
    Physics duct = setup->physics;
    const FreeStream *stream = &setup->physics.stream;
    BoundaryMeans means;
    if (free_stream_of_duct(setup, &means, &(Error){{0}}) != STATUS_OK ||
        !physics_set_free_stream(&duct, &means.mean))
        duct.stream = *stream;
    for (int c = duct.dim + 2; c < duct.components; c++)
        duct.stream.conserved[c] = stream->conserved[c] * duct.stream.density / stream->density;
    keep_axial(setup, duct.stream.conserved, setup->physics.swept_state);
}

static Status check_swirl(const Case *setup, const Boundary *inlet, Error *error)
{
    BoundaryMeans means;
    TRY(boundary_means_find(setup, &inlet->prescribed_data, inlet->group, &means, error));
    if (means.largest[PRESCRIBED_ANGLE] < 90)
        return STATUS_OK;
    return FAIL(error,
                "%s: it is the swirl from the inward normal, and reaches %g degrees; keep it "
                "between -90 and 90",
                formula_location(inlet->prescribed_data.formulas[PRESCRIBED_ANGLE]),
                means.largest[PRESCRIBED_ANGLE]);
}

Status annulus_complete(Pool *pool, Case *setup, Error *error)
{
    keep_axial(setup, setup->physics.stream.conserved, setup->physics.stream.axial);
    if (setup->periodicity.is_rotational)
        find_swept_state(setup);
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++) {
        bool is_inlet = b->type->open_boundary == OPEN_BOUNDARY_INLET;
        if (b->is_axisymmetric &&
            (is_inlet || (!b->type->is_permeable && setup->physics.has_moving_row)))
            prescribed_default(pool, &b->prescribed_data, PRESCRIBED_AXISYMMETRIC, 1);
        if (is_inlet && setup->physics.is_annular)
            TRY(check_swirl(setup, b, error));
    }
    return STATUS_OK;
}

void annulus_give_warnings(const Case *setup)
{
    if (!setup->periodicity.is_rotational)
        return;
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++) {
        double blades = row->pitch > 0 ? 2 * M_PI / row->pitch : 0;
        if (fabs(remainder(blades, 1)) > INTEGER_TOLERANCE) {
            report_warning(
                "the pitch of '%s' is %s, of which the circle holds %.7g; check the mesh",
                row->name, case_pitch_text(setup, row->pitch).text, blades);
            continue;
        }
        const Wave *wave = row->waves, *end = row->waves + row->wave_count;
        while (wave < end && fabs(remainder(2 * M_PI * wave->wavenumber, 1)) <= INTEGER_TOLERANCE)
            wave++;
        if (wave < end)
            report_warning(
                "the wave at frequency %.7g in '%s' has %.7g nodal diameters, and does not "
                "close round the wheel; take whole multiples of theta, and of %s in a phase angle",
                wave->frequency, row->name, 2 * M_PI * wave->wavenumber,
                case_pitch_text(setup, row->pitch).text);
    }
}
