/* The coupling terms of sliding interfaces and mixing planes. */
#include "interface/row_interface.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

/* The most circumferential modes to either side of zero. Shorter waves are treated as plane waves.
 */
enum { MAX_WAVES = 64 };

/* Turns a wave's link to the other side of its interface. False if that row lacks the wave. A
 * march has all waves, and its slip gives their phase. */
static bool find_match(const Builder *b, int tie, Wave wave, CouplingTerm *link)
{
    int source = b->ties->items[tie].partner;
    const InterfaceCondition *other = &b->ties->items[source];
    const Row *row = row_of(b, source);
    double shift = wave.wavenumber * (row_of(b, tie)->speed - row->speed),
           frequency = wave.frequency + shift;
    bool is_steady = is_marched(b->ties) || fabs(frequency) <= 1e-5 * fabs(shift);
    int line = is_steady ? 0 : 1 + frequencies_find(other->time_grid->set, fabs(frequency));
    double own = copysign(1, frequency) * line_wavenumber(b, source, line);
    if ((!line && !is_steady) || fabs(remainder((wave.wavenumber - own) * row_span(row), 1)) > 1e-4)
        return false;
    link->source = source;
    link->source_line = line;
    link->is_mirrored = frequency < 0 && !is_marched(b->ties);
    link->factor *= (link->line ? 2.0 : 1.0) / (line ? 2 : 1);
    link->wave.tests = circumferential_mode_new(b->pool, &other->seam, wave.wavenumber).tests;
    return true;
}

/* Every wave gets the plane form of the rule for one that is not shared, and then what its own rule
 * differs by. */
static void link_waves(const Builder *b, int tie, bool mixes)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    int upwind = add_rule(b, tie, OPERATOR_UPWIND, (Wave){0}),
        slack = add_rule(b, tie, OPERATOR_SLACK, (Wave){0});
    int absorb = add_rule(b, tie, OPERATOR_ABSORB, (Wave){0});
    for (int k = 0; k <= own->time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        CouplingTerm local = {.line = k, .source_line = k, .source = tie, .factor = 1};
        add_link(b, tie, local, INTERFACE_CONVECTION, NONE, -1);
        add_link(b, tie, local, INTERFACE_WAVES, absorb, 1);
        for (int count = list_waves(scratch, b, tie, k, &waves); count--;) {
            CouplingTerm self = wave_link(b, tie, k, waves[count]), across = self;
            bool is_mean = !k && waves[count].wavenumber == 0;
            if ((mixes && !is_mean) || !find_match(b, tie, waves[count], &across)) {
                add_link(b, tie, self, INTERFACE_WAVES,
                         add_rule(b, tie, OPERATOR_OBLIQUE, waves[count]), 1);
                continue;
            }
            add_link(b, tie, across, INTERFACE_FLUX, NONE, 1);
            add_link(b, tie, across, INTERFACE_CONVECTION, upwind, -1);
            add_link(b, tie, across, INTERFACE_WAVES, slack, 1);
            add_link(b, tie, self, INTERFACE_CONVECTION, NONE, 1);
            add_link(b, tie, self, INTERFACE_CONVECTION, upwind, -1);
            add_link(b, tie, self, INTERFACE_WAVES, slack, -1);
            add_link(b, tie, self, INTERFACE_WAVES, absorb, -1);
        }
    }
}

/* Whether the two sides can be compared point by point at each instant. */
static bool meet_pointwise(const Builder *b, int first, int second)
{
    const Row *row = row_of(b, first), *other = row_of(b, second);
    const TimeGrid *line = b->ties->items[first].time_grid;
    if (!plane_is_line(b->ties->items[first].seam.plane))
        return false;
    if (row->pitch == 0 || other->pitch == 0 || is_marched(b->ties))
        return true;
    double span = row_span(row);
    bool meet = row->speed == other->speed && fabs(span - row_span(other)) < 1e-6 * span &&
                line->set.count == b->ties->items[second].time_grid->set.count;
    for (int k = 1; meet && k <= line->set.count; k++)
        meet = line_frequency(&b->ties->items[first], k) ==
                   line_frequency(&b->ties->items[second], k) &&
               fabs(remainder((line_wavenumber(b, first, k) - line_wavenumber(b, second, k)) * span,
                              1)) < 1e-6;
    return meet;
}

static void tie_rings(const Builder *b, const Interface *interface, const CoupledBoundary rings[2])
{
    int first = add_tie(b, rings[0]);
    add_tie(b, rings[1]);
    InterfaceCondition *sides = &b->ties->items[first];
    sides[0].place.size = fmin(sides[0].place.size, sides[1].place.size);
    sides[1].place = sides[0].place;
    sides[1].radius = sides[0].radius;
    memcpy(sides[1].place.normal, interface->sides[1].normal, sizeof(double[3]));
    for (int s = 0; s < 2; s++) {
        sides[s].partner = first + 1 - s;
        if (interface->mixes || !meet_pointwise(b, first, first + 1)) {
            link_waves(b, first + s, interface->mixes);
            continue;
        }
        sides[s].sliding = NEW(b->pool, Mortar, 1);
        link_mortar(b, first + s, first + 1 - s, sides[s].sliding,
                    add_rule(b, first + s, OPERATOR_STABILIZATION, (Wave){0}), 1);
    }
}

void tie_interface(const Builder *b, const Interface *interface)
{
    CoupledBoundary *rings;
    int most = MAX_WAVES * (is_marched(b->ties) && !interface->mixes
                                ? b->setup->rows[interface->rows[0]].passages
                                : 1);
    int count =
        coupled_boundaries_of_planes(b->pool, b->ties->space, 2, interface->sides, most, &rings);
    for (int k = 0; k < count; k++)
        tie_rings(b, interface, &rings[2 * k]);
}
