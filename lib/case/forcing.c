/* The check that the instants can follow everything that the case varies in time. */
#include "case/case.h"

#include "base/report.h"
#include "spectral/coverage.h"

#include <math.h>
#include <string.h>

enum { PLACES = 40 };
static const double NOTICEABLE = 1e-4, APERIODIC = 1e-2, MOSTLY_LOST = 0.8; /* of the variation */

typedef struct {
    Formula *formula;
    double position[3];
} Probe;

static double probe_at(void *context, double time)
{
    Probe *probe = context;
    return formula_value(probe->formula, probe->position, time);
}

/* Keeps the places where a quick look sees the formula vary, or all if there are none. */
static void screen(Formula *formula, double period, Places *places)
{
    int kept = 0;
    for (int k = 0; k < places->count; k++) {
        double first = formula_value(formula, places->at[k], 0);
        if (formula_value(formula, places->at[k], period / M_E) != first ||
            formula_value(formula, places->at[k], period * M_SQRT1_2) != first)
            memmove(places->at[kept++], places->at[k], sizeof(double[3]));
    }
    places->count = kept ? kept : places->count;
}

/* The worst of some places on a boundary, or in the mesh if that is null. Leaves the probe where
 * the interpolant misses most. */
static Coverage measure(const Case *setup, const Group *boundary, Probe *probe)
{
    SCRATCH_POOL(scratch);
    Coverage worst = {0};
    Places places = mesh_places(scratch, setup->mesh, boundary);
    screen(probe->formula, setup->timeline->harmonics ? setup->timeline->period : 1, &places);
    for (int64_t k = 0; k < PLACES; k++) {
        Probe here = *probe;
        memcpy(here.position, places.at[(2 * k + 1) * places.count / (2 * PLACES)],
               sizeof here.position);
        Coverage coverage = coverage_measure(setup->timeline, (Signal){probe_at, &here});
        *probe = coverage.miss > worst.miss ? here : *probe;
        worst = (Coverage){fmax(worst.variation, coverage.variation),
                           fmax(worst.miss, coverage.miss), fmax(worst.drift, coverage.drift)};
    }
    return worst;
}

static Status check_formula(const Case *setup, Formula *formula, const Group *boundary,
                            Error *error)
{
    const Timeline *timeline = setup->timeline;
    Probe probe = {.formula = formula};
    if (!formula_uses_time(formula))
        return STATUS_OK;
    Coverage worst = measure(setup, boundary, &probe);
    if (worst.variation == 0 && !timeline->harmonics)
        report_warning("%s: it uses t, but the case is steady; it is taken at t = 0",
                       formula_place(formula));
    if (!(fmax(worst.miss, worst.drift) > NOTICEABLE * worst.variation))
        return STATUS_OK;

    SCRATCH_POOL(scratch);
    double missing = coverage_missing_frequency(timeline, (Signal){probe_at, &probe});
    const char *what =
        pool_format(scratch, "%s: it varies %s", formula_place(formula),
                    missing > 0 ? pool_format(scratch, "at frequency %.5g", missing) : "in time");
    if (!timeline->harmonics)
        return FAIL(
            error, "%s, but the case is steady; give [time] a frequency and harmonics, or remove t",
            what);
    if (worst.drift > APERIODIC * worst.variation)
        return FAIL(error,
                    "%s, and does not repeat with the case's frequency %.7g; make the two agree",
                    what, timeline->frequencies[1]);
    error_set(error, "%s, which the case lacks: its harmonics of %.7g end at number %d; %s", what,
              timeline->frequencies[1], timeline->harmonics,
              worst.drift > NOTICEABLE * worst.variation ? "give the frequency more digits"
                                                         : "raise harmonics");
    if (worst.miss > MOSTLY_LOST * worst.variation)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}

static Status check_givens(const Case *setup, const Givens *givens, const Group *boundary,
                           Error *error)
{
    for (int slot = 0; slot < GIVEN_COUNT; slot++)
        TRY(check_formula(setup, givens->formulas[slot], boundary, error));
    return STATUS_OK;
}

Status case_check_forcing(const Case *setup, Error *error)
{
    for (int k = 0; k < setup->motion_count; k++) {
        const Motion *motion = &setup->motions[k];
        for (int d = 0; d < 3; d++)
            TRY(check_formula(setup, motion->translation[d], motion->group, error));
        TRY(check_formula(setup, motion->pitch, motion->group, error));
    }
    for (int b = 0; b < setup->boundary_count; b++)
        TRY(check_givens(setup, &setup->boundaries[b].givens, setup->boundaries[b].group, error));
    return check_givens(setup, &setup->everywhere, NULL, error);
}
