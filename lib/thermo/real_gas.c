/* The Fluid interface of a real substance.
 *
 * The complex steps of a Jacobian ask for the same real state many times in a row, so each thread
 * caches its last states. */
#include "thermo/substance.h"

typedef struct {
    long serial;
    double density, energy, entropy;
    bool exists, has_transport;
    Jet pressure, temperature;
    Transport transport;
    SubstanceState state;
} CacheEntry;

/* The cache has two entries, because a boundary's kernel alternates between the trace and a
 * prescribed state. */
static _Thread_local CacheEntry cache[2];
static _Thread_local int newest;

/* A pair of properties, and the state that has them. */
typedef struct {
    long serial; /* of the substance; 0 for none */
    PropertyPair pair;
    double first, second, density, energy;
} Query;

static Query first_failure;

static void record_failure(const Fluid *fluid, PropertyPair pair, double first, double second)
{
#pragma omp critical(fluid_failure)
    if (!first_failure.serial && isfinite(first + second) &&
        (pair == PAIR_ENTHALPY_ENTROPY || first > 0))
        first_failure = (Query){fluid->substance->serial, pair, first, second, NAN, NAN};
}

void fluid_clear_failure(void)
{
    first_failure.serial = 0;
}

bool fluid_has_failed(const Fluid *fluid)
{
    return fluid->substance && fluid->substance->serial == first_failure.serial;
}

Status fluid_explain_failure(const Fluid *fluid, Error *error)
{
    return fluid_explain_failure_among(fluid, (StateRange){0}, error);
}

Status fluid_explain_failure_among(const Fluid *fluid, StateRange others, Error *error)
{
    return fluid_has_failed(fluid)
               ? substance_explain_failure(fluid->substance, first_failure.pair,
                                           first_failure.first, first_failure.second, others, error)
               : FAIL(error, "the fluid has no such state; check its values and units");
}

static Jet jet_of(const Expansion *f, double volume)
{
    return (Jet){f->value,       f->x * volume, f->y, (f->xx - f->x) * volume * volume,
                 f->xy * volume, f->yy};
}

static __attribute__((noinline)) void fill_entry(const Substance *substance, double density,
                                                 double energy, CacheEntry *entry)
{
    const Properties *state = &entry->state.properties;
    entry->serial = substance->serial;
    entry->density = density;
    entry->energy = energy;
    entry->exists = substance_find(substance, PAIR_DENSITY_ENERGY, density, energy, &entry->state);
    entry->has_transport = !entry->exists;
    if (entry->exists) {
        entry->entropy = state->entropy;
        entry->pressure = jet_of(&state->pressure, 1 / density);
        entry->temperature = jet_of(&state->temperature, 1 / density);
        return;
    }
    entry->entropy = NAN;
    entry->pressure = entry->temperature = (Jet){NAN, NAN, NAN, NAN, NAN, NAN};
    entry->transport = (Transport){{NAN, NAN, NAN}, {NAN, NAN, NAN}};
}

static inline bool entry_matches(const CacheEntry *entry, const Fluid *fluid, double density,
                                 double energy)
{
    return entry->energy == energy && entry->density == density &&
           entry->serial == fluid->substance->serial;
}

static inline CacheEntry *cached_state(const Fluid *fluid, double density, double energy)
{
    CacheEntry *entry = &cache[newest];
    if (!entry_matches(entry, fluid, density, energy)) {
        entry = &cache[newest = !newest];
        if (!entry_matches(entry, fluid, density, energy))
            fill_entry(fluid->substance, density, energy, entry);
    }
    if (!entry->exists)
        record_failure(fluid, PAIR_DENSITY_ENERGY, density, energy);
    return entry;
}

static bool has_state(const Fluid *fluid, double density, double energy)
{
    return cached_state(fluid, density, energy)->exists;
}

static void expand(const Fluid *fluid, double density, double energy, Jet *pressure,
                   Jet *temperature)
{
    const CacheEntry *entry = cached_state(fluid, density, energy);
    *pressure = entry->pressure;
    *temperature = entry->temperature;
}

static double entropy(const Fluid *fluid, double density, double energy)
{
    return cached_state(fluid, density, energy)->entropy;
}

static void invert(const Fluid *fluid, PropertyPair pair, double first, double second,
                   double *density, double *energy)
{
    static _Thread_local Query last;
    if (last.first != first || last.second != second || last.pair != pair ||
        last.serial != fluid->substance->serial) {
        SubstanceState state;
        bool exists = substance_find(fluid->substance, pair, first, second, &state);
        last = (Query){.serial = fluid->substance->serial,
                       .pair = pair,
                       .first = first,
                       .second = second,
                       .density = exists ? state.properties.density : NAN,
                       .energy = exists ? state.properties.energy : NAN};
    }
    if (isnan(last.density))
        record_failure(fluid, pair, first, second);
    *density = last.density;
    *energy = last.energy;
}

static Transport transport(const Fluid *fluid, double density, double energy)
{
    CacheEntry *entry = cached_state(fluid, density, energy);
    if (!entry->has_transport)
        entry->transport = substance_transport(fluid->substance, &entry->state);
    entry->has_transport = true;
    return entry->transport;
}

Fluid fluid_real(const Substance *substance)
{
    static const FluidModel model = {has_state, expand, entropy, invert, transport};
    return (Fluid){&model, .substance = substance};
}
