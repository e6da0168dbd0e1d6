/* Peng and Robinson (1976), with van der Waals's mixing rules and no interaction parameters. Then
 * the covolume b and the root of the attraction a are both averages by mole. */
#include "thermo/equation.h"

/* The values that put the cubic's critical point at the species' own. */
static const double OMEGA_A = 0.45723552892138219, OMEGA_B = 0.077796073903888457;

/* The temperatures of the equation's use, over the critical one. */
static const double COLDEST = 0.3, HOTTEST = 4;

static double covolume(const Species *s)
{
    return OMEGA_B * MOLAR_GAS_CONSTANT * s->critical_temperature / s->critical_pressure;
}

/* sqrt(a / RT) = falling / sqrt(T) + constant */
typedef struct {
    double falling, constant;
} Attraction;

static Attraction attraction(const Species *s)
{
    double kappa = 0.37464 + (1.54226 - 0.26992 * s->acentric) * s->acentric;
    double critical = sqrt(OMEGA_A / OMEGA_B * covolume(s));
    return (Attraction){critical * (1 + kappa) * sqrt(s->critical_temperature), -critical * kappa};
}

double cubic_covolume(const Equation *equation, const double fractions[])
{
    double sum = 0;
    for (int i = 0; i < equation->species_count; i++)
        sum += fractions[i] * covolume(&equation->species[i]);
    return sum;
}

double cubic_potentials(const Equation *equation, const double fractions[], double molar_density,
                        double temperature, double potentials[])
{
    double roots[MAX_SPECIES], root = 0, b = cubic_covolume(equation, fractions);
    for (int i = 0; i < equation->species_count; i++) {
        Attraction own = attraction(&equation->species[i]);
        roots[i] = own.falling / sqrt(temperature) + own.constant;
        root += fractions[i] * roots[i];
    }
    double packing = b * molar_density;
    double range =
        (log1p((1 + M_SQRT2) * packing) - log1p((1 - M_SQRT2) * packing)) / (2 * M_SQRT2 * b);
    double excess =
        packing / (1 - packing) - root * root * molar_density / (1 + packing * (2 - packing));
    for (int i = 0; i < equation->species_count; i++) {
        double share = covolume(&equation->species[i]) / b;
        potentials[i] =
            share * excess - log1p(-packing) - root * (2 * roots[i] - share * root) * range;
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

/* A gas's ideal terms at its partial density, in the mixture's reduced variables. */
static void add_ideal_gas(Terms *terms, const Equation *mixture, const Equation *gas,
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

Equation cubic_equation(Pool *pool, int count, const Species species[], const Equation gases[])
{
    Equation mixture = {.source = "Peng and Robinson (1976)",
                        .most_pressure = 1e9,
                        .species_count = count,
                        .species = pool_copy(pool, species, (size_t)count, sizeof *species)};
    double b = 0;
    Attraction root = {0};
    for (const Species *s = species; s < species + count; s++) {
        mixture.molar_mass += s->fraction * s->molar_mass;
        mixture.acentric += s->fraction * s->acentric;
        mixture.reducing_temperature += s->fraction * s->critical_temperature;
        mixture.least_temperature =
            fmax(mixture.least_temperature, gases[s - species].least_temperature);
        b += s->fraction * covolume(s);
        root.falling += s->fraction * attraction(s).falling;
        root.constant += s->fraction * attraction(s).constant;
    }
    mixture.gas_constant = MOLAR_GAS_CONSTANT / mixture.molar_mass;
    mixture.most_temperature = HOTTEST * mixture.reducing_temperature;
    double packing = 0.25, scale = 1 / sqrt(2 * M_SQRT2 * b); /* about that at the critical point */
    mixture.reducing_density = packing * mixture.molar_mass / b;

    Terms terms = {.pool = pool};
    for (int i = 0; i < count; i++)
        add_ideal_gas(&terms, &mixture, &gases[i], species[i].fraction);
    add(&terms, (Term){TERM_CUBIC,
                       {packing, scale * root.falling / sqrt(mixture.reducing_temperature),
                        scale * root.constant}});
    mixture.term_count = terms.count;
    mixture.terms = terms.items;
    return mixture;
}

Equation cubic_perfect_gas(Pool *pool, const Species *species, double heat_capacity)
{
    double capacity = heat_capacity * species->molar_mass / MOLAR_GAS_CONSTANT - 1;
    const Term terms[] = {{TERM_LOGARITHM, {capacity}}, {TERM_POWER, {capacity}}};
    return (Equation){.molar_mass = species->molar_mass,
                      .reducing_temperature = 1,
                      .reducing_density = 1,
                      .least_temperature = COLDEST * species->critical_temperature,
                      .term_count = LENGTH(terms),
                      .terms = pool_copy(pool, terms, LENGTH(terms), sizeof *terms)};
}
