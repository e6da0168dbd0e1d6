/* The coupling terms of sliding interfaces and mixing planes. */
#include "interface/row_interface.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

/* The limit on circumferential modes to either side of zero. Shorter waves are treated as plane
 * waves. */
enum { MAX_WAVES = 64 };

/* Makes a wave's term take its field from the other side of the interface, where the wave has a
 * Doppler-shifted frequency. Returns false if that row lacks the wave. A march has all waves, and
 * its displacement gives their phase. */
static bool find_match(const InterfaceBuilder *b, int condition, Wave wave, CouplingTerm *term)
{
    int source = b->interfaces->items[condition].partner;
    const InterfaceCondition *other = &b->interfaces->items[source];
    const Row *row = row_of(b, source);
    double doppler_shift = wave.wavenumber * (row_of(b, condition)->speed - row->speed);
    double frequency = wave.frequency + doppler_shift;
    bool is_steady = is_marched(b->interfaces) || fabs(frequency) <= 1e-5 * fabs(doppler_shift);
    int harmonic = is_steady ? 0 : 1 + frequencies_find(other->time_grid->set, fabs(frequency));
    double own = copysign(1, frequency) * harmonic_wavenumber(b, source, harmonic);
    if ((!harmonic && !is_steady) ||
        fabs(remainder((wave.wavenumber - own) * row_sector_width(row), 1)) > 1e-4)
        return false;
    term->source = source;
    term->source_harmonic = harmonic;
    term->is_conjugate = frequency < 0 && !is_marched(b->interfaces);
    term->factor *= (term->harmonic ? 2.0 : 1.0) / (harmonic ? 2 : 1);
    term->wave.tests = circumferential_mode_new(b->pool, &other->boundary, wave.wavenumber).tests;
    return true;
}

/* The whole boundary first gets the non-reflecting condition for plane waves. Each resolved wave
 * then gets what its own condition differs by: the exchange with the other side if both rows have
 * the wave, and else the correction for an oblique wave. */
static void add_wave_terms(const InterfaceBuilder *b, int condition, bool mixes)
{
    const InterfaceCondition *own = &b->interfaces->items[condition];
    int upwind = builder_add_operator(b, condition, OPERATOR_UPWIND, (Wave){0});
    int slack = builder_add_operator(b, condition, OPERATOR_STANDING_WAVE, (Wave){0});
    int absorb = builder_add_operator(b, condition, OPERATOR_INCOMING_PLANE, (Wave){0});
    for (int k = 0; k <= own->time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        CouplingTerm local = {
            .harmonic = k, .source_harmonic = k, .source = condition, .factor = 1};
        builder_add_term(b, condition, local, INTERFACE_CONVECTIVE_FLUX, NONE, -1);
        builder_add_term(b, condition, local, INTERFACE_PRIMITIVES, absorb, 1);
        for (int count = builder_list_waves(scratch, b, condition, k, &waves); count--;) {
            CouplingTerm self = builder_wave_term(b, condition, k, waves[count]), across = self;
            bool is_mean = !k && waves[count].wavenumber == 0;
            if ((mixes && !is_mean) || !find_match(b, condition, waves[count], &across)) {
                builder_add_term(
                    b, condition, self, INTERFACE_PRIMITIVES,
                    builder_add_operator(b, condition, OPERATOR_INCOMING_OBLIQUE, waves[count]), 1);
                continue;
            }
            builder_add_term(b, condition, across, INTERFACE_FLUX, NONE, 1);
            builder_add_term(b, condition, across, INTERFACE_CONVECTIVE_FLUX, upwind, -1);
            builder_add_term(b, condition, across, INTERFACE_PRIMITIVES, slack, 1);
            builder_add_term(b, condition, self, INTERFACE_CONVECTIVE_FLUX, NONE, 1);
            builder_add_term(b, condition, self, INTERFACE_CONVECTIVE_FLUX, upwind, -1);
            builder_add_term(b, condition, self, INTERFACE_PRIMITIVES, slack, -1);
            builder_add_term(b, condition, self, INTERFACE_PRIMITIVES, absorb, -1);
        }
    }
}

/* Whether the two sides can be compared point by point at each instant, so that a mortar serves. */
static bool meet_pointwise(const InterfaceBuilder *b, int first, int second)
{
    const Row *row = row_of(b, first), *other = row_of(b, second);
    const TimeGrid *grid = b->interfaces->items[first].time_grid;
    if (!plane_is_line(b->interfaces->items[first].boundary.plane))
        return false;
    if (row->pitch == 0 || other->pitch == 0 || is_marched(b->interfaces))
        return true;
    double span = row_sector_width(row);
    bool meet = row->speed == other->speed && fabs(span - row_sector_width(other)) < 1e-6 * span &&
                grid->set.count == b->interfaces->items[second].time_grid->set.count;
    for (int k = 1; meet && k <= grid->set.count; k++)
        meet = harmonic_frequency(&b->interfaces->items[first], k) ==
                   harmonic_frequency(&b->interfaces->items[second], k) &&
               fabs(remainder(
                   (harmonic_wavenumber(b, first, k) - harmonic_wavenumber(b, second, k)) * span,
                   1)) < 1e-6;
    return meet;
}

static void couple_rings(const InterfaceBuilder *b, const Interface *interface,
                         const CoupledBoundary rings[2])
{
    int first = builder_add_condition(b, rings[0]);
    builder_add_condition(b, rings[1]);
    InterfaceCondition *sides = &b->interfaces->items[first];
    sides[0].midpoint.size = fmin(sides[0].midpoint.size, sides[1].midpoint.size);
    sides[1].midpoint = sides[0].midpoint;
    sides[1].radius = sides[0].radius;
    memcpy(sides[1].midpoint.normal, interface->sides[1].normal, sizeof(double[3]));
    for (int s = 0; s < 2; s++) {
        sides[s].partner = first + 1 - s;
        if (interface->is_mixing_plane || !meet_pointwise(b, first, first + 1)) {
            add_wave_terms(b, first + s, interface->is_mixing_plane);
            continue;
        }
        sides[s].sliding_mortar = NEW(b->pool, Mortar, 1);
        builder_add_mortar_terms(
            b, first + s, first + 1 - s, sides[s].sliding_mortar,
            builder_add_operator(b, first + s, OPERATOR_STABILIZATION, (Wave){0}), 1);
    }
}

void row_interface_add_conditions(const InterfaceBuilder *b, const Interface *interface)
{
    CoupledBoundary *rings;
    int max_cycles = MAX_WAVES * (is_marched(b->interfaces) && !interface->is_mixing_plane
                                      ? b->setup->rows[interface->rows[0]].passages
                                      : 1);
    int count = coupled_boundaries_of_planes(b->pool, b->interfaces->space, 2, interface->sides,
                                             max_cycles, &rings);
    for (int k = 0; k < count; k++)
        couple_rings(b, interface, &rings[2 * k]);
}
