/* The cubic equation of state of Peng and Robinson (1976), with van der Waals's mixing rules: the
 * covolume b is the mole-weighted mean, and the attraction a is the sum of x_i x_j (1 - k_ij)
 * sqrt(a_i a_j). */
#include "thermo/equation.h"

#include "thermo/correlation.h"

/* The values that put the cubic's critical point at the species' own. */
static const double OMEGA_A = 0.45723552892138219, OMEGA_B = 0.077796073903888457;

/* The range of temperatures in which the equation is used, relative to the critical temperature. */
static const double MIN_REDUCED_TEMPERATURE = 0.3, MAX_REDUCED_TEMPERATURE = 4;

static double covolume(const Species *s)
{
    return OMEGA_B * MOLAR_GAS_CONSTANT * s->critical_temperature / s->critical_pressure;
}

/* sqrt(a / RT) = over_root / sqrt(T) + constant */
typedef struct {
    double over_root, constant;
} Attraction;

static Attraction attraction(const Species *s)
{
    double kappa = 0.37464 + (1.54226 - 0.26992 * s->acentric) * s->acentric;
    double critical = sqrt(OMEGA_A / OMEGA_B * covolume(s));
    return (Attraction){critical * (1 + kappa) * sqrt(s->critical_temperature), -critical * kappa};
}

static double interaction(const EquationOfState *equation, int i, int j)
{
    return equation->interactions ? equation->interactions[i * equation->species_count + j] : 0;
}

double cubic_covolume(const EquationOfState *equation, const double fractions[])
{
    double sum = 0;
    for (int i = 0; i < equation->species_count; i++)
        sum += fractions[i] * covolume(&equation->species[i]);
    return sum;
}

double cubic_potentials(const EquationOfState *equation, const double fractions[],
                        double molar_density, double temperature, double potentials[])
{
    double roots[MAX_SPECIES], attractions[MAX_SPECIES] = {0};
    double a = 0;
    double b = cubic_covolume(equation, fractions);
    for (int i = 0; i < equation->species_count; i++) {
        Attraction own = attraction(&equation->species[i]);
        roots[i] = own.over_root / sqrt(temperature) + own.constant;
    }
    for (int i = 0; i < equation->species_count; i++) {
        for (int j = 0; j < equation->species_count; j++)
            attractions[i] +=
                fractions[j] * (1 - interaction(equation, i, j)) * roots[i] * roots[j];
        a += fractions[i] * attractions[i];
    }
    double packing = b * molar_density;
    double log_term =
        (log1p((1 + M_SQRT2) * packing) - log1p((1 - M_SQRT2) * packing)) / (2 * M_SQRT2 * b);
    double excess = packing / (1 - packing) - a * molar_density / (1 + packing * (2 - packing));
    for (int i = 0; i < equation->species_count; i++) {
        double covolume_ratio = covolume(&equation->species[i]) / b;
        potentials[i] = covolume_ratio * excess - log1p(-packing) -
                        (2 * attractions[i] - covolume_ratio * a) * log_term;
    }
    return 1 + excess;
}

typedef struct {
    Pool *pool;
    int count;
    Term *items;
} Terms;

static void add(Terms *terms, Term term)
{
    *APPEND(terms->pool, terms->items, terms->count) = term;
}

/* Adds a gas's ideal terms at its partial density, in the mixture's reduced variables. */
static void add_ideal_gas(Terms *terms, const EquationOfState *mixture, const EquationOfState *gas,
                          double fraction)
{
    double k = gas->reducing_temperature / mixture->reducing_temperature;
    double dilution = fraction * (mixture->reducing_density / mixture->molar_mass) /
                      (gas->reducing_density / gas->molar_mass);
    add(terms, (Term){TERM_POWER, {fraction * log(dilution)}});
    for (const Term *term = gas->terms; term < gas->terms + gas->term_count; term++) {
        double n = fraction * term->c[0], t = term->c[1];
        if (term->kind == TERM_EINSTEIN)
            add(terms, (Term){term->kind, {n, k * t, term->c[2], term->c[3]}});
        else if (term_is_ideal(term))
            add(terms, (Term){term->kind, {n * pow(k, t), t}});
        if (term->kind == TERM_LOGARITHM)
            add(terms, (Term){TERM_POWER, {n * pow(k, t) * log(k), t}});
    }
}

/* Adds what the interaction parameters subtract from a / RT, as coefficients of the powers of
 * sqrt(tau). */
static void add_interactions(const EquationOfState *mixture, double scale, double powers[3])
{
    double per_root = 1 / sqrt(mixture->reducing_temperature);
    for (int i = 0; i < mixture->species_count; i++)
        for (int j = 0; j < mixture->species_count; j++) {
            const Species *first = &mixture->species[i], *second = &mixture->species[j];
            Attraction a = attraction(first), b = attraction(second);
            double weight = scale * first->fraction * second->fraction * interaction(mixture, i, j);
            powers[0] += weight * a.constant * b.constant;
            powers[1] += weight * (a.constant * b.over_root + a.over_root * b.constant) * per_root;
            powers[2] += weight * a.over_root * b.over_root * per_root * per_root;
        }
}

/* A pure fluid keeps its transport correlations, except those that were fitted to the residual
 * energy of its own equation of state. */
static const Correlations *portable_correlations(Pool *pool, const Correlations *own)
{
    if (!own)
        return NULL;
    Correlations *kept = pool_copy(pool, own, 1, sizeof *own);
    for (TransportPart part = 0; part < TRANSPORT_PARTS; part++) {
        CorrelationForm form = own->parts[part] ? own->parts[part]->form : CORRELATION_RATIONAL;
        if (form == CORRELATION_FRICTION || form == CORRELATION_ENTROPY_SCALING ||
            form == CORRELATION_CORRESPONDING_VISCOSITY)
            kept->parts[PART_DILUTE_VISCOSITY] = NULL;
        if (form == CORRELATION_CORRESPONDING_CONDUCTIVITY)
            kept->parts[PART_DILUTE_CONDUCTIVITY] = NULL;
    }
    return kept;
}

EquationOfState cubic_equation(Pool *pool, int count, const Species species[],
                               const EquationOfState gases[], const double interactions[])
{
    EquationOfState mixture = {.source = "Peng and Robinson (1976)",
                               .max_pressure = 1e9,
                               .species_count = count,
                               .species = pool_copy(pool, species, (size_t)count, sizeof *species)};
    if (interactions)
        mixture.interactions =
            pool_copy(pool, interactions, (size_t)count * (size_t)count, sizeof *interactions);
    if (count == 1) {
        mixture.transport = portable_correlations(pool, gases->transport);
        mixture.melting = gases->melting;
    }
    double b = 0;
    Attraction root = {0};
    for (const Species *s = species; s < species + count; s++) {
        mixture.molar_mass += s->fraction * s->molar_mass;
        mixture.acentric += s->fraction * s->acentric;
        mixture.polar_fraction += s->fraction * gases[s - species].polar_fraction;
        mixture.reducing_temperature += s->fraction * s->critical_temperature;
        mixture.min_temperature = fmax(mixture.min_temperature, gases[s - species].min_temperature);
        b += s->fraction * covolume(s);
        root.over_root += s->fraction * attraction(s).over_root;
        root.constant += s->fraction * attraction(s).constant;
    }
    mixture.gas_constant = MOLAR_GAS_CONSTANT / mixture.molar_mass;
    mixture.max_temperature = MAX_REDUCED_TEMPERATURE * mixture.reducing_temperature;
    double packing = 0.25; /* about the packing fraction at the critical point */
    double scale = 1 / sqrt(2 * M_SQRT2 * b);
    mixture.reducing_density = packing * mixture.molar_mass / b;

    Terms terms = {.pool = pool};
    for (int i = 0; i < count; i++)
        add_ideal_gas(&terms, &mixture, &gases[i], species[i].fraction);
    Term cubic = {TERM_CUBIC,
                  {packing, scale * root.over_root / sqrt(mixture.reducing_temperature),
                   scale * root.constant}};
    add_interactions(&mixture, scale * scale, &cubic.c[3]);
    add(&terms, cubic);
    mixture.term_count = terms.count;
    mixture.terms = terms.items;
    return mixture;
}

EquationOfState cubic_perfect_gas(Pool *pool, const Species *species, double heat_capacity)
{
    double capacity = heat_capacity * species->molar_mass / MOLAR_GAS_CONSTANT - 1;
    const Term terms[] = {{TERM_LOGARITHM, {capacity}}, {TERM_POWER, {capacity}}};
    return (EquationOfState){.molar_mass = species->molar_mass,
                             .reducing_temperature = 1,
                             .reducing_density = 1,
                             .min_temperature =
                                 MIN_REDUCED_TEMPERATURE * species->critical_temperature,
                             .term_count = LENGTH(terms),
                             .terms = pool_copy(pool, terms, LENGTH(terms), sizeof *terms)};
}
