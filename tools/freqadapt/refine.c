/* Picking frequencies by the indicator, and rewriting the case with them. */
#include "refine.h"

#include "base/report.h"
#include "solve/start.h"

/* Indicators that agree this closely are a tie. The lowest frequency wins it, as it moves the
 * solution most. */
static const double TIE = 1e-2;

static int find_best(const Indicator *indicator, int zone)
{
    const double *values = &indicator->values[zone * indicator->candidates.count];
    double largest = indicator->noise;
    for (int k = 0; k < indicator->candidates.count; k++)
        largest = values[k] > largest ? values[k] : largest;
    for (int k = 0; k < indicator->candidates.count && largest > indicator->noise; k++)
        if (values[k] >= (1 - TIE) * largest)
            return k;
    return NONE;
}

static Frequencies extend(Pool *pool, Frequencies set, const Indicator *indicator)
{
    Frequencies more = {0};
    for (int k = 0; k < set.count; k++)
        frequencies_add(pool, &more, set.values[k]);
    for (int z = 0; z < indicator->zones.count; z++) {
        int best = find_best(indicator, z);
        if (best == NONE)
            continue;
        frequencies_add(pool, &more, indicator->candidates.values[best]);
        report_note("zone %s asks for frequency %.12g, with an indicator of %.3g",
                    indicator->zones.items[z].name, indicator->candidates.values[best],
                    indicator->values[z * indicator->candidates.count + best]);
    }
    return frequencies_sorted(pool, more);
}

Status refine_system(Pool *pool, const Dataset *solution, const Indicator *indicator,
                     Dataset *system, Error *error)
{
    const Timeline *timeline = solution->setup->timeline;
    Frequencies set = extend(pool, timeline->set, indicator);
    Document *document = NEW(pool, Document, 1);
    TRY(document_parse(pool, "its case", solution->setup->text, document, error));
    if (set.count > timeline->set.count)
        TRY(document_set(document,
                         pool_format(pool, "time.frequencies=%s", frequencies_text(pool, set, 15)),
                         error));
    else
        report_note("no frequency is missing, so the set stays as it is");
    Case *setup;
    TRY(case_build(pool, document, solution->mesh,
                   (Known){case_instants(pool, solution->setup, false), .is_shaped = true,
                           .substance = dataset_substance(solution)},
                   &setup, error));
    *system = (Dataset){
        .kind = DATASET_SYSTEM, .history = solution->history, .mesh = setup->mesh, .setup = setup};
    return start_system(pool, solution, false, system, error);
}
