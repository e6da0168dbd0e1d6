/* Gathering the warnings, and comparing boundary values that are valid singly but unlikely
 * together. */
#include "model/warnings.h"

#include "base/report.h"
#include "model/annulus.h"
#include "model/boundary_means.h"
#include "model/time_scheme.h"
#include "model/waves.h"

#include <math.h>

static const double UNLIKELY_RATIO = 20;

static void compare_with_stream(const Case *setup, const Boundary *boundary, const RealPoint *mean)
{
    const FreeStream *stream = &setup->physics.stream;
    const struct {
        PrescribedSlot slot;
        double reference;
    } scales[] = {{PRESCRIBED_DENSITY, stream->density},
                  {PRESCRIBED_PRESSURE, stream->pressure},
                  {PRESCRIBED_TEMPERATURE, stream->temperature},
                  {PRESCRIBED_TOTAL_PRESSURE, stream->total_pressure},
                  {PRESCRIBED_TOTAL_TEMPERATURE, stream->total_temperature}};
    for (int k = 0; k < LENGTH(scales); k++) {
        double ratio = mean->prescribed[scales[k].slot] / scales[k].reference;
        if (prescribed_has(&boundary->prescribed_data, scales[k].slot) &&
            (ratio > UNLIKELY_RATIO || ratio < 1 / UNLIKELY_RATIO))
            report_warning("%s: it is %.3g times the free stream's %.6g; check its units%s",
                           formula_location(boundary->prescribed_data.formulas[scales[k].slot]),
                           ratio, scales[k].reference,
                           setup->is_dimensional ? "" : ", which with mach are not SI");
    }
}

static void check_boundary_values(const Case *setup)
{
    const Boundary *outlet = NULL;
    double total_pressure = 0, back_pressure = 0;
    for (int b = 0; b < setup->boundary_count; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        BoundaryMeans means;
        if (boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &means,
                                &(Error){{0}}) != STATUS_OK)
            continue;
        compare_with_stream(setup, boundary, &means.mean);
        const double *values = means.mean.prescribed;
        total_pressure = fmax(total_pressure, values[PRESCRIBED_TOTAL_PRESSURE]);
        if (values[PRESCRIBED_PRESSURE] > 0 &&
            (!outlet || values[PRESCRIBED_PRESSURE] < back_pressure)) {
            outlet = boundary;
            back_pressure = values[PRESCRIBED_PRESSURE];
        }
    }
    bool is_driven = false; /* by a rotor */
    for (int r = 0; r < setup->row_count; r++)
        is_driven |= setup->rows[r].speed != 0;
    if (outlet && !is_driven && total_pressure > 0 && back_pressure >= total_pressure * (1 - 1e-12))
        report_warning(
            "%s: its pressure is not below the inlet's total pressure of %.6g, so "
            "nothing drives the flow; lower it, or for a flow that reverses make both ends outlets",
            outlet->location, total_pressure);
}

void case_give_warnings(const Case *setup)
{
    const Physics *physics = &setup->physics;
    waves_give_warnings(setup);
    annulus_give_warnings(setup);
    periodic_values_give_warnings(setup);
    wall_smoothness_give_warnings(setup);
    tables_give_warnings(setup);
    time_give_warnings(setup);
    if (physics->fluid.substance)
        substance_warn_if_extrapolated(physics->fluid.substance, physics->stream.total_temperature,
                                       physics->stream.total_pressure);
    if (physics->equations->is_flow)
        check_boundary_values(setup);
}
