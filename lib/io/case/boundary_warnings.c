/* Warnings of boundary values that are valid one by one, and unlikely together. */
#include "io/case/sections.h"

#include "base/report.h"

#include <math.h>

static const double UNLIKELY_RATIO = 20;

static void compare_with_stream(const Case *setup, const Boundary *boundary, const RealPoint *mean)
{
    const FreeStream *stream = &setup->physics.stream;
    const struct {
        PrescribedSlot slot;
        double usual;
    } scales[] = {{PRESCRIBED_DENSITY, stream->density},
                  {PRESCRIBED_PRESSURE, stream->pressure},
                  {PRESCRIBED_TEMPERATURE, stream->temperature},
                  {PRESCRIBED_TOTAL_PRESSURE, stream->total_pressure},
                  {PRESCRIBED_TOTAL_TEMPERATURE, stream->total_temperature}};
    for (int k = 0; k < LENGTH(scales); k++) {
        double ratio = mean->given[scales[k].slot] / scales[k].usual;
        if (prescribed_has(&boundary->prescribed_data, scales[k].slot) &&
            (ratio > UNLIKELY_RATIO || ratio < 1 / UNLIKELY_RATIO))
            report_warning("%s: it is %.3g times the free stream's %.6g; check its units%s",
                           formula_place(boundary->prescribed_data.formulas[scales[k].slot]), ratio,
                           scales[k].usual,
                           setup->is_dimensional ? "" : ", which with mach are not SI");
    }
}

void case_give_warnings(const Document *document, const Case *setup)
{
    waves_give_warnings(setup);
    annulus_give_warnings(setup);
    wrapping_give_warnings(setup);
    facets_give_warnings(setup);
    tables_give_warnings(document, setup);
    time_give_warnings(document_section(document, "time"), setup);
    if (setup->physics.fluid.substance)
        substance_doubt(setup->physics.fluid.substance, setup->physics.stream.total_temperature,
                        setup->physics.stream.total_pressure);
    const Boundary *outlet = NULL;
    double total_pressure = 0, back_pressure = 0;
    for (int b = 0; b < setup->boundary_count && setup->physics.equations->is_flow; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        BoundaryMeans survey;
        if (boundary_means_find(setup, &boundary->prescribed_data, boundary->group, &survey,
                                &(Error){{0}}) != STATUS_OK)
            continue;
        compare_with_stream(setup, boundary, &survey.mean);
        const double *given = survey.mean.given;
        total_pressure = fmax(total_pressure, given[PRESCRIBED_TOTAL_PRESSURE]);
        if (given[PRESCRIBED_PRESSURE] > 0 &&
            (!outlet || given[PRESCRIBED_PRESSURE] < back_pressure)) {
            outlet = boundary;
            back_pressure = given[PRESCRIBED_PRESSURE];
        }
    }
    bool is_driven = false; /* by a rotor */
    for (int r = 0; r < setup->row_count; r++)
        is_driven |= setup->rows[r].speed != 0;
    if (outlet && !is_driven && total_pressure > 0 && back_pressure >= total_pressure * (1 - 1e-12))
        report_warning(
            "%s: its pressure is not below the inlet's total pressure of %.6g, so "
            "nothing drives the flow; lower it, or for a flow that reverses make both ends outlets",
            outlet->place, total_pressure);
}
