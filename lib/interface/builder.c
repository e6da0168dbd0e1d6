/* Appending conditions, characteristic operators and coupling terms. */
#include "interface/builder.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

double line_wavenumber(const Builder *b, int tie, int line)
{
    return line ? row_wavenumber(row_of(b, tie), line_frequency(&b->ties->items[tie], line)) : 0;
}

static void tabulate_transforms(Pool *pool, InterfaceCondition *tie)
{
    const TimeGrid *t = tie->time_grid;
    tie->analysis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    tie->synthesis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    for (int k = 0; k <= t->set.count; k++)
        for (int n = 0; n < t->count; n++) {
            tie->analysis[k * t->count + n] =
                k ? t->analysis[(2 * k - 1) * t->count + n] - I * t->analysis[2 * k * t->count + n]
                  : t->analysis[n];
            tie->synthesis[k * t->count + n] =
                cexp(2 * M_PI * I * line_frequency(tie, k) * t->times[n]);
        }
}

static void find_place(const Case *setup, InterfaceCondition *tie)
{
    const Plane *plane = tie->seam.plane;
    RealPoint *place = &tie->place;
    plane_middle(plane, place->position);
    prescribed_evaluate(&setup->everywhere, setup->physics.dim, 0, place, &(Error){{0}});
    case_turn_prescribed(setup, periodicity_to_meridian(&plane->periodicity, place->position),
                         place->given);
    memcpy(place->normal, plane->normal, sizeof plane->normal);
    tie->radius = periodicity_radius(&plane->periodicity, place->position);
    place->size = tie->radius * plane->length / plane_faces_along(plane, setup->baseline);
}

int add_tie(const Builder *b, CoupledBoundary seam)
{
    InterfaceConditions *ties = b->ties;
    InterfaceCondition *tie = APPEND(b->pool, ties->items, ties->count);
    *tie = (InterfaceCondition){.seam = seam,
                                .time_grid = time_grid_part(ties->time_grid, seam.row),
                                .offset = ties->width,
                                .partner = ties->count - 1};
    ties->width += ties->space->components * seam.size;
    tabulate_transforms(b->pool, tie);
    if (seam.plane)
        find_place(b->setup, tie);
    return ties->count - 1;
}

/* The wave is in the frame of the tie's row. A march takes it for plane: see echoes.h. */
int add_rule(const Builder *b, int tie, CharacteristicOperatorKind kind, Wave wave)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    CharacteristicOperator rule = {
        kind, .omega = 2 * M_PI * (wave.frequency + wave.wavenumber * row_of(b, tie)->speed),
        .kappa = is_marched(b->ties) ? 0 : -2 * M_PI * wave.wavenumber / own->radius};
    periodicity_tangent(&own->seam.plane->periodicity, rule.along);
    *APPEND(b->pool, b->ties->rules, b->ties->rule_count) = (InterfaceOperator){rule, tie};
    return b->ties->rule_count - 1;
}

/* `link` has all but these, and its factor is multiplied. */
void add_link(const Builder *b, int tie, CouplingTerm link, InterfaceField field, int rule,
              double factor)
{
    InterfaceCondition *own = &b->ties->items[tie];
    link.field = field;
    link.rule = rule;
    link.factor *= factor;
    *APPEND(b->pool, own->links, own->link_count) = link;
}

void link_mortar(const Builder *b, int tie, int source, const Mortar *mortar, int rule,
                 double penalty)
{
    for (int k = 0; k <= b->ties->items[tie].time_grid->set.count; k++) {
        CouplingTerm across = {.line = k,
                               .source_line = k,
                               .source = source,
                               .factor = 1,
                               .wavenumber = line_wavenumber(b, tie, k),
                               .mortar = mortar};
        add_link(b, tie, across, INTERFACE_FLUX, NONE, 1);
        add_link(b, tie, across, INTERFACE_TRACE, rule, penalty);
        add_link(b, tie, (CouplingTerm){.line = k, .source_line = k, .source = tie, .factor = 1},
                 INTERFACE_TRACE, rule, -penalty);
    }
}

/* The waves that a tie's row has at one line, up to its finest. The mean is real, so its waves of
 * negative wavenumber are implied. Returns their count. */
int list_waves(Pool *pool, const Builder *b, int tie, int line, Wave **waves)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    const Row *row = row_of(b, tie);
    double span = row_span(row), base = line_wavenumber(b, tie, line) * span,
           limit = own->seam.finest;

    int count = 0;
    *waves = NULL;
    for (int n = line ? (int)ceil(-limit * span - base - 1e-6) : 0; n + base <= limit * span + 1e-6;
         n++) {
        double wavenumber = fabs(n + base) > 1e-8 ? (n + base) / span : 0;
        *APPEND(pool, *waves, count) = (Wave){line_frequency(own, line), wavenumber};
    }
    return count;
}

/* A link from a wave of a seam to itself. Each wave stands for its conjugate too, and a coefficient
 * at a frequency is twice that of either. */
CouplingTerm wave_link(const Builder *b, int tie, int line, Wave wave)
{
    return (CouplingTerm){
        .line = line,
        .source_line = line,
        .source = tie,
        .factor = !line && wave.wavenumber != 0 ? 2 : 1,
        .wavenumber = wave.wavenumber,
        .wave = circumferential_mode_new(b->pool, &b->ties->items[tie].seam, wave.wavenumber)};
}
