/* Warnings of boundary values that are valid one by one, and unlikely together. */
#include "io/case/sections.h"

#include "base/report.h"

#include <math.h>

static const double UNLIKELY_RATIO = 20;

static void compare_with_stream(const Case *setup, const Boundary *boundary, const RealPoint *mean)
{
    const FreeStream *stream = &setup->physics.stream;
    const struct {
        Given slot;
        double usual;
    } scales[] = {{GIVEN_DENSITY, stream->density},
                  {GIVEN_PRESSURE, stream->pressure},
                  {GIVEN_TEMPERATURE, stream->temperature},
                  {GIVEN_TOTAL_PRESSURE, stream->total_pressure},
                  {GIVEN_TOTAL_TEMPERATURE, stream->total_temperature}};
    for (int k = 0; k < LENGTH(scales); k++) {
        double ratio = mean->given[scales[k].slot] / scales[k].usual;
        if (givens_have(&boundary->givens, scales[k].slot) &&
            (ratio > UNLIKELY_RATIO || ratio < 1 / UNLIKELY_RATIO))
            report_warning("%s: it is %.3g times the free stream's %.6g; check its units%s",
                           formula_place(boundary->givens.formulas[scales[k].slot]), ratio,
                           scales[k].usual,
                           setup->is_dimensional ? "" : ", which with mach are not SI");
    }
}

void case_warn_of_doubts(const Document *document, const Case *setup)
{
    waves_warn_of_doubts(setup);
    annulus_warn_of_doubts(setup);
    wrapping_warn_of_doubts(setup);
    facets_warn_of_doubts(setup);
    tables_warn_of_doubts(document, setup);
    time_warn_of_doubts(document_section(document, "time"), setup);
    if (setup->physics.fluid.substance)
        substance_doubt(setup->physics.fluid.substance, setup->physics.stream.total_temperature,
                        setup->physics.stream.total_pressure);
    const Boundary *outlet = NULL;
    double total_pressure = 0, back_pressure = 0;
    for (int b = 0; b < setup->boundary_count && setup->physics.model->is_flow; b++) {
        const Boundary *boundary = &setup->boundaries[b];
        Survey survey;
        if (survey_givens(setup, &boundary->givens, boundary->group, &survey, &(Error){{0}}) !=
            STATUS_OK)
            continue;
        compare_with_stream(setup, boundary, &survey.mean);
        const double *given = survey.mean.given;
        total_pressure = fmax(total_pressure, given[GIVEN_TOTAL_PRESSURE]);
        if (given[GIVEN_PRESSURE] > 0 && (!outlet || given[GIVEN_PRESSURE] < back_pressure)) {
            outlet = boundary;
            back_pressure = given[GIVEN_PRESSURE];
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
