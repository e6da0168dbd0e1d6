/* Comparing an inlet's direction with the normal of each face, at several times. */
#include "model/inflow.h"

#include "base/report.h"
#include "base/vec3.h"
#include "model/rows.h"
#include "physics/states.h"

enum { SAMPLE_TIMES = 8 };

/* The cosine between the flow and the outward normal from which the flow counts as leaving. */
static const double GRAZING = -1e-3;
static const double MAX_OUTWARD_FRACTION = 0.1; /* of the area */

typedef struct {
    double fraction; /* of the area */
    double cosine, time;
    int face; /* where the cosine is largest */
} Outflow;

static Outflow measure_outflow(const Case *setup, const Boundary *inlet, double time)
{
    Outflow outflow = {.cosine = -1, .time = time};
    double total = 0;
    for (const int *f = inlet->group->members; f < inlet->group->members + inlet->group->count;
         f++) {
        const Row *row = &setup->rows[case_face_row(setup, *f)];
        RealPoint point = {.has = inlet->prescribed_data.has};
        double center[3], direction[3] = {0};
        mesh_face_center(setup->mesh, *f, center);
        mesh_face_area(setup->mesh, *f, point.normal);
        double area = vec3_length(point.normal);
        total += area;
        vec3_normalize(point.normal);
        row_locate(row, center, time, &point);
        if (row_evaluate(setup, row, &inlet->prescribed_data, &point, &(Error){{0}}) != STATUS_OK)
            continue;
        flow_inflow_direction(&setup->physics, &point, direction);
        double cosine = vec3_dot(direction, point.normal);
        outflow.fraction += cosine > GRAZING ? area : 0;
        outflow.face = cosine > outflow.cosine ? *f : outflow.face;
        outflow.cosine = fmax(outflow.cosine, cosine);
    }
    outflow.fraction /= total;
    return outflow;
}

static const char *advise(const Case *setup, const Boundary *inlet)
{
    if (inlet->description->prescribed.slots[PRESCRIBED_DIRECTION])
        return "turn its direction inward";
    if (setup->physics.is_annular)
        return "give it an angle of swirl between -90 and 90";
    return "its angle is taken from x towards y, so give it another, or a direction; or for a "
           "swirl on a round inlet, give a [zone] its center, and in 3D its axis";
}

static Status check_inlet(const Case *setup, const Boundary *inlet, Error *error)
{
    SCRATCH_POOL(scratch);
    double span = setup->marching ? setup->marching->end : setup->time_grid->span;
    Outflow worst = measure_outflow(setup, inlet, 0);
    for (int n = 1; n < SAMPLE_TIMES && span > 0; n++) {
        Outflow later = measure_outflow(setup, inlet, span * fmod(n * (sqrt(5) - 1) / 2, 1));
        worst = later.fraction > worst.fraction ? later : worst;
    }
    if (worst.fraction == 0)
        return STATUS_OK;
    error_set(error,
              "%s: the direction of this inlet's flow does not point into the domain on %.3g%% of "
              "it, as at %s%s; %s",
              inlet->location, 100 * worst.fraction,
              mesh_face_position(setup->mesh, worst.face).text,
              worst.time > 0 ? pool_format(scratch, " at t = %.4g", worst.time) : "",
              advise(setup, inlet));
    if (worst.fraction >= MAX_OUTWARD_FRACTION)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}

Status case_check_inflow(const Case *setup, Error *error)
{
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->open_boundary == OPEN_BOUNDARY_INLET)
            TRY(check_inlet(setup, b, error));
    return STATUS_OK;
}
