/* Picking frequencies by the indicator, and rewriting the case with them. */
#include "refine.h"

#include "base/report.h"
#include "driver/initial_condition.h"
#include "io/case/read.h"
#include "model/warnings.h"

/* Indicators that agree this closely are a tie. The lowest frequency wins it, as it moves the
 * solution most. */
static const double TIE = 1e-2;

static int find_best(const FrequencyIndicator *indicator, int zone)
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

static Frequencies extend(Pool *pool, Frequencies set, const FrequencyIndicator *indicator)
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

/* Writes the extended set into the document, and sets `grows` if the set is larger than before. */
static Status rewrite_set(Document *document, const Case *setup,
                          const FrequencyIndicator *indicator, bool *grows, Error *error)
{
    Pool *pool = document->pool;
    Frequencies old = time_grid_part(setup->time_grid, indicator->row == NONE ? 0 : indicator->row)
                          ->set,
                set = extend(pool, old, indicator);
    const char *section = indicator->row == NONE
                              ? "time"
                              : pool_format(pool, "zone.%s", setup->rows[indicator->row].name);
    if (set.count == old.count)
        return STATUS_OK;
    *grows = true;
    return document_set(
        document, pool_format(pool, "%s.frequencies=%s", section, frequencies_text(pool, set, 15)),
        error);
}

Status refine_system(Pool *pool, const Dataset *solution, const FrequencyIndicators *indicators,
                     Dataset *system, Error *error)
{
    Document *document = NEW(pool, Document, 1);
    bool grows = false;
    TRY(document_parse(pool, "its case", solution->setup->text, document, error));
    for (int k = 0; k < indicators->count; k++)
        TRY(rewrite_set(document, solution->setup, &indicators->items[k], &grows, error));
    if (!grows)
        report_note("no frequency is missing, so the set stays as it is");
    Case *setup;
    *system = (Dataset){.kind = DATASET_SYSTEM, .history = solution->history};
    system->warnings.mesh = solution->warnings.mesh;
    LOG_WARNINGS(pool, &system->warnings.setup, true);
    RestartContext restart = case_restart_context(pool, solution->setup, false);
    restart.is_shaped = true;
    TRY(case_read(pool, document, solution->mesh, restart, &setup, error));
    TRY(case_check_forcing(setup, error));
    case_give_warnings(setup);
    system->mesh = setup->mesh;
    system->setup = setup;
    return initial_condition_set(pool, solution, false, system, error);
}
