/* A substance as the fluid of a flow.
 *
 * The complex steps of a Jacobian ask for the same real state many times in a row, so each thread
 * remembers its last answers. */
#include "thermo/substance.h"

typedef struct {
    long serial;
    double density, energy, entropy;
    bool exists, has_transport;
    Jet pressure, temperature;
    Transport transport;
    Site site;
} Memory;

/* A boundary's kernel alternates between the trace and a given state. */
static _Thread_local Memory memories[2];
static _Thread_local int newest;

/* A pair, and the state that has it. */
typedef struct {
    long serial; /* of the substance; 0 for none */
    Pair pair;
    double first, second, density, energy;
} Question;

static Question refused;

static void note_refusal(const Fluid *fluid, Pair pair, double first, double second)
{
#pragma omp critical(refusal)
    if (!refused.serial && isfinite(first + second) && (pair == PAIR_ENTHALPY_ENTROPY || first > 0))
        refused = (Question){fluid->substance->serial, pair, first, second, NAN, NAN};
}

void fluid_forget_refusals(void)
{
    refused.serial = 0;
}

bool fluid_has_refused(const Fluid *fluid)
{
    return fluid->substance && fluid->substance->serial == refused.serial;
}

Status fluid_refuse(const Fluid *fluid, Error *error)
{
    return fluid_refuse_among(fluid, (Extent){0}, error);
}

Status fluid_refuse_among(const Fluid *fluid, Extent others, Error *error)
{
    return fluid_has_refused(fluid)
               ? substance_refuse(fluid->substance, refused.pair, refused.first, refused.second,
                                  others, error)
               : FAIL(error, "the fluid has no such state; check its values and units");
}

static Jet jet_of(const Expansion *f, double volume)
{
    return (Jet){f->value,       f->x * volume, f->y, (f->xx - f->x) * volume * volume,
                 f->xy * volume, f->yy};
}

static __attribute__((noinline)) void learn(const Substance *substance, double density,
                                            double energy, Memory *memory)
{
    const Properties *state = &memory->site.properties;
    memory->serial = substance->serial;
    memory->density = density;
    memory->energy = energy;
    memory->exists = substance_find(substance, PAIR_DENSITY_ENERGY, density, energy, &memory->site);
    memory->has_transport = !memory->exists;
    if (memory->exists) {
        memory->entropy = state->entropy;
        memory->pressure = jet_of(&state->pressure, 1 / density);
        memory->temperature = jet_of(&state->temperature, 1 / density);
        return;
    }
    memory->entropy = NAN;
    memory->pressure = memory->temperature = (Jet){NAN, NAN, NAN, NAN, NAN, NAN};
    memory->transport = (Transport){{NAN, NAN, NAN}, {NAN, NAN, NAN}};
}

static inline bool is_of(const Memory *memory, const Fluid *fluid, double density, double energy)
{
    return memory->energy == energy && memory->density == density &&
           memory->serial == fluid->substance->serial;
}

static inline Memory *recall(const Fluid *fluid, double density, double energy)
{
    Memory *memory = &memories[newest];
    if (!is_of(memory, fluid, density, energy)) {
        memory = &memories[newest = !newest];
        if (!is_of(memory, fluid, density, energy))
            learn(fluid->substance, density, energy, memory);
    }
    if (!memory->exists)
        note_refusal(fluid, PAIR_DENSITY_ENERGY, density, energy);
    return memory;
}

static bool admits(const Fluid *fluid, double density, double energy)
{
    return recall(fluid, density, energy)->exists;
}

static void expand(const Fluid *fluid, double density, double energy, Jet *pressure,
                   Jet *temperature)
{
    const Memory *memory = recall(fluid, density, energy);
    *pressure = memory->pressure;
    *temperature = memory->temperature;
}

static double entropy(const Fluid *fluid, double density, double energy)
{
    return recall(fluid, density, energy)->entropy;
}

static void invert(const Fluid *fluid, Pair pair, double first, double second, double *density,
                   double *energy)
{
    static _Thread_local Question last;
    if (last.first != first || last.second != second || last.pair != pair ||
        last.serial != fluid->substance->serial) {
        Site site;
        bool exists = substance_find(fluid->substance, pair, first, second, &site);
        last = (Question){fluid->substance->serial,
                          pair,
                          first,
                          second,
                          exists ? site.properties.density : NAN,
                          exists ? site.properties.energy : NAN};
    }
    if (isnan(last.density))
        note_refusal(fluid, pair, first, second);
    *density = last.density;
    *energy = last.energy;
}

static Transport transport(const Fluid *fluid, double density, double energy)
{
    Memory *memory = recall(fluid, density, energy);
    if (!memory->has_transport)
        memory->transport = substance_transport(fluid->substance, &memory->site);
    memory->has_transport = true;
    return memory->transport;
}

Fluid fluid_real(const Substance *substance)
{
    static const FluidModel model = {admits, expand, entropy, invert, transport};
    return (Fluid){&model, .substance = substance};
}
