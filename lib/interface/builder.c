/* Appending conditions, characteristic operators and coupling terms. */
#include "interface/builder.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

double harmonic_wavenumber(const InterfaceBuilder *b, int condition, int harmonic)
{
    return harmonic ? row_wavenumber(row_of(b, condition),
                                     harmonic_frequency(&b->interfaces->items[condition], harmonic))
                    : 0;
}

/* The discrete Fourier transform between the row's instants and its harmonics, and its inverse. */
static void tabulate_transforms(Pool *pool, InterfaceCondition *condition)
{
    const TimeGrid *t = condition->time_grid;
    condition->analysis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    condition->synthesis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    for (int k = 0; k <= t->set.count; k++)
        for (int n = 0; n < t->count; n++) {
            condition->analysis[k * t->count + n] =
                k ? t->analysis[(2 * k - 1) * t->count + n] - I * t->analysis[2 * k * t->count + n]
                  : t->analysis[n];
            condition->synthesis[k * t->count + n] =
                cexp(2 * M_PI * I * harmonic_frequency(condition, k) * t->times[n]);
        }
}

static void set_midpoint(const Case *setup, InterfaceCondition *condition)
{
    const Plane *plane = condition->boundary.plane;
    RealPoint *midpoint = &condition->midpoint;
    plane_middle(plane, midpoint->position);
    prescribed_evaluate(&setup->volume_data, setup->physics.dim, 0, midpoint, &(Error){{0}});
    case_rotate_prescribed(setup, periodicity_to_meridian(&plane->periodicity, midpoint->position),
                           midpoint->prescribed);
    memcpy(midpoint->normal, plane->normal, sizeof plane->normal);
    condition->radius = periodicity_radius(&plane->periodicity, midpoint->position);
    midpoint->size = condition->radius * plane->length / plane_faces_along(plane, setup->baseline);
}

int builder_add_condition(const InterfaceBuilder *b, CoupledBoundary boundary)
{
    InterfaceConditions *interfaces = b->interfaces;
    InterfaceCondition *condition = APPEND(b->pool, interfaces->items, interfaces->count);
    *condition =
        (InterfaceCondition){.boundary = boundary,
                             .time_grid = time_grid_part(interfaces->time_grid, boundary.row),
                             .offset = interfaces->width,
                             .partner = interfaces->count - 1};
    interfaces->width += interfaces->space->components * boundary.size;
    tabulate_transforms(b->pool, condition);
    if (boundary.plane)
        set_midpoint(b->setup, condition);
    return interfaces->count - 1;
}

/* A march treats every wave as a plane wave: see interface/time_domain_nonreflecting.h. */
int builder_add_operator(const InterfaceBuilder *b, int condition, CharacteristicOperatorKind kind,
                         Wave wave)
{
    const InterfaceCondition *own = &b->interfaces->items[condition];
    CharacteristicOperator characteristic = {
        kind, .omega = 2 * M_PI * (wave.frequency + wave.wavenumber * row_of(b, condition)->speed),
        .kappa = is_marched(b->interfaces) ? 0 : -2 * M_PI * wave.wavenumber / own->radius};
    periodicity_tangent(&own->boundary.plane->periodicity, characteristic.along);
    *APPEND(b->pool, b->interfaces->operators, b->interfaces->operator_count) =
        (InterfaceOperator){characteristic, condition};
    return b->interfaces->operator_count - 1;
}

void builder_add_term(const InterfaceBuilder *b, int condition, CouplingTerm term,
                      InterfaceField field, int operator_index, double factor)
{
    InterfaceCondition *own = &b->interfaces->items[condition];
    term.field = field;
    term.operator_index = operator_index;
    term.factor *= factor;
    *APPEND(b->pool, own->terms, own->term_count) = term;
}

void builder_add_mortar_terms(const InterfaceBuilder *b, int condition, int source,
                              const Mortar *mortar, int operator_index, double penalty)
{
    for (int k = 0; k <= b->interfaces->items[condition].time_grid->set.count; k++) {
        CouplingTerm across = {.harmonic = k,
                               .source_harmonic = k,
                               .source = source,
                               .factor = 1,
                               .wavenumber = harmonic_wavenumber(b, condition, k),
                               .mortar = mortar};
        builder_add_term(b, condition, across, INTERFACE_FLUX, NONE, 1);
        builder_add_term(b, condition, across, INTERFACE_TRACE, operator_index, penalty);
        builder_add_term(
            b, condition,
            (CouplingTerm){.harmonic = k, .source_harmonic = k, .source = condition, .factor = 1},
            INTERFACE_TRACE, operator_index, -penalty);
    }
}

int builder_list_waves(Pool *pool, const InterfaceBuilder *b, int condition, int harmonic,
                       Wave **waves)
{
    const InterfaceCondition *own = &b->interfaces->items[condition];
    const Row *row = row_of(b, condition);
    double span = row_sector_width(row);
    double base = harmonic_wavenumber(b, condition, harmonic) * span;
    double limit = own->boundary.max_wavenumber;

    int count = 0;
    *waves = NULL;
    for (int n = harmonic ? (int)ceil(-limit * span - base - 1e-6) : 0;
         n + base <= limit * span + 1e-6; n++) {
        double wavenumber = fabs(n + base) > 1e-8 ? (n + base) / span : 0;
        *APPEND(pool, *waves, count) = (Wave){harmonic_frequency(own, harmonic), wavenumber};
    }
    return count;
}

/* Each wave also stands for its conjugate. The coefficient of a harmonic already counts both, but a
 * wave of the time mean needs the factor 2. */
CouplingTerm builder_wave_term(const InterfaceBuilder *b, int condition, int harmonic, Wave wave)
{
    return (CouplingTerm){.harmonic = harmonic,
                          .source_harmonic = harmonic,
                          .source = condition,
                          .factor = !harmonic && wave.wavenumber != 0 ? 2 : 1,
                          .wavenumber = wave.wavenumber,
                          .wave = circumferential_mode_new(
                              b->pool, &b->interfaces->items[condition].boundary, wave.wavenumber)};
}
