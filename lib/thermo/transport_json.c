/* Reading the transport correlations from a fluid's file, into the forms of correlation.h. */
#include "thermo/json.h"

#include "base/report.h"
#include "thermo/published.h"

#include <string.h>
#include <strings.h>

/* The first error is kept and later reads do nothing, so that a converter reads like its
 * formula. */
typedef struct {
    Pool *pool;
    const EquationOfState *equation;
    Correlations *result;
    const json_t *group;   /* the object being read */
    double epsilon, sigma; /* of the Lennard-Jones potential, in K and m */
    double critical_pressure;
    const char *unknown; /* the name of a model that is not implemented */
    bool failed;
    Error *error;
} Reader;

static double entry(Reader *r, const char *key, size_t index, size_t count)
{
    double value = 1;
    r->failed =
        r->failed || fluid_json_value(r->group, key, index, count, &value, r->error) != STATUS_OK;
    return value;
}

static double number(Reader *r, const char *key)
{
    return entry(r, key, 0, 1);
}

static double positive(Reader *r, const char *key)
{
    double value = number(r, key);
    if (!r->failed && value <= 0) {
        error_set(r->error, "'%s' must be above zero", key);
        r->failed = true;
    }
    return value;
}

static double positive_or(Reader *r, const char *key, double otherwise)
{
    return json_object_get(r->group, key) ? positive(r, key) : otherwise;
}

/* The keys of the lists that make a series. A null key stands for zeros. */
typedef struct {
    const char *n, *t, *d, *g, *l;
    bool is_in_temperature; /* t is the power of T / T0, not of tau */
    bool decays;            /* the exponential is of -g */
} Keys;

/* Reads an entry of a list of exponents. Some of CoolProp's files list more exponents than
 * coefficients, and CoolProp ignores the rest. */
static double exponent_entry(Reader *r, const char *key, size_t index, size_t count)
{
    size_t length = json_array_size(json_object_get(r->group, key));
    return entry(r, key, index, length > count ? length : count);
}

static Monomial *read_series(Reader *r, Keys keys, Series *series)
{
    size_t count = json_array_size(json_object_get(r->group, keys.n));
    if (!r->failed && (!count || count > MAX_MONOMIALS)) {
        error_set(r->error, "'%s' must be a list of 1 to %d numbers", keys.n, MAX_MONOMIALS);
        r->failed = true;
    }
    count = r->failed ? 0 : count;
    Monomial *terms = NEW(r->pool, Monomial, count + 1);
    for (size_t k = 0; k < count; k++) {
        terms[k].n = entry(r, keys.n, k, count);
        if (keys.t)
            terms[k].t = (keys.is_in_temperature ? -1 : 1) * exponent_entry(r, keys.t, k, count);
        if (keys.d)
            terms[k].d = exponent_entry(r, keys.d, k, count);
        if (keys.g) {
            terms[k].g = (keys.decays ? -1 : 1) * exponent_entry(r, keys.g, k, count);
            terms[k].l = exponent_entry(r, keys.l, k, count);
        }
    }
    *series = (Series){(int)count, terms};
    return terms;
}

static Monomial *read_powers_of_temperature(Reader *r, const char *n, const char *t, Series *series)
{
    return read_series(r, (Keys){n, t, .is_in_temperature = true}, series);
}

static Series single(Reader *r, Monomial term)
{
    return (Series){1, pool_copy(r->pool, &term, 1, sizeof term)};
}

static Correlation *new_part(Reader *r, TransportPart part, CorrelationForm form,
                             double temperature, double density)
{
    Correlation *f = NEW(r->pool, Correlation, 1);
    *f = (Correlation){form, temperature, .density = density};
    r->result->parts[part] = f;
    return f;
}

static double molar_density(Reader *r, const char *key)
{
    return positive(r, key) * r->equation->molar_mass;
}

/* Each converter below reads one type of correlation from the file. */

/* C sqrt(M) / sigma^2, in g/mol and nm. */
static double kinetic_factor(const Reader *r, double constant, double molar_mass)
{
    return constant * sqrt(1e3 * molar_mass) / (1e18 * r->sigma * r->sigma);
}

static void kinetic_theory(Reader *r)
{
    new_part(r, PART_DILUTE_VISCOSITY, CORRELATION_LENNARD_JONES, r->epsilon, 1)->c[0] =
        kinetic_factor(r, 26.692e-9, r->equation->molar_mass);
}

static void collision_integral(Reader *r)
{
    Correlation *f =
        new_part(r, PART_DILUTE_VISCOSITY, CORRELATION_COLLISION_INTEGRAL, r->epsilon, 1);
    double constant = positive(r, "C");
    f->c[0] = kinetic_factor(r, constant, positive(r, "molar_mass"));
    read_series(r, (Keys){.n = "a", .t = "t"}, &f->series[0]);
}

static void collision_powers(Reader *r)
{
    Correlation *f =
        new_part(r, PART_DILUTE_VISCOSITY, CORRELATION_RATIONAL, positive(r, "T_reducing"), 1);
    f->series[1] = single(r, (Monomial){positive(r, "C") * sqrt(f->temperature), .t = -0.5});
    read_powers_of_temperature(r, "a", "t", &f->series[2]);
}

static void powers_of_kelvin(Reader *r)
{
    Correlation *f = new_part(r, PART_DILUTE_VISCOSITY, CORRELATION_RATIONAL, 1, 1);
    read_powers_of_temperature(r, "a", "t", &f->series[0]);
}

static void powers_of_reduced_temperature(Reader *r)
{
    Correlation *f =
        new_part(r, PART_DILUTE_VISCOSITY, CORRELATION_RATIONAL, positive(r, "T_reducing"), 1);
    read_powers_of_temperature(r, "a", "t", &f->series[0]);
}

static void rainwater_friend(Reader *r)
{
    Correlation *f = new_part(r, PART_INITIAL_VISCOSITY, CORRELATION_DILUTE_MULTIPLE, r->epsilon,
                              r->equation->molar_mass / (AVOGADRO * pow(r->sigma, 3)));
    Monomial *terms = read_powers_of_temperature(r, "b", "t", &f->series[0]);
    for (int k = 0; k < f->series[0].count; k++)
        terms[k].d = 1;
}

static void empirical_initial_density(Reader *r)
{
    Correlation *f =
        new_part(r, PART_INITIAL_VISCOSITY, CORRELATION_RATIONAL, positive(r, "T_reducing"), 1);
    f->density = molar_density(r, "rhomolar_reducing");
    read_series(r, (Keys){"n", "t", .d = "d"}, &f->series[0]);
}

static void free_volume(Reader *r)
{
    Correlation *f =
        new_part(r, PART_RESIDUAL_VISCOSITY, CORRELATION_FREE_VOLUME, positive(r, "T_reduce"), 1);
    f->density = molar_density(r, "rhomolar_reduce");
    read_series(r, (Keys){"a", "t1", "d1", "gamma", .l = "l"}, &f->series[0]);
    const Monomial *factor = read_series(r, (Keys){"f", "t2", .d = "d2"}, &f->series[1]);
    read_series(r, (Keys){.n = "g", .t = "h"}, &f->series[2]);
    read_series(r, (Keys){.n = "p", .t = "q"}, &f->series[3]);
    if (f->series[1].count == 1 && factor->n == 0) /* without the term, its pole must go too */
        f->series[1].count = 0;
}

/* Each coefficient is (A0 + A1 (exp(tau) - c1) + A2 (exp(tau^2) - c2)) tau^N. */
static void friction_theory(Reader *r)
{
    static const struct {
        const char *list, *exponent;
        int series, power;
    } coefficients[] = {{"Ai", NULL, 0, 1},     {"Aii", "Nii", 0, 2},   {"Aa", "Na", 1, 1},
                        {"Aaa", "Naa", 1, 2},   {"Aaaa", "Naaa", 1, 3}, {"Arr", "Nrr", 2, 2},
                        {"Arrr", "Nrrr", 2, 3}, {"Ar", "Nr", 3, 1},     {"Adrdr", "Nrr", 3, 2}};
    Correlation *f =
        new_part(r, PART_RESIDUAL_VISCOSITY, CORRELATION_FRICTION, positive(r, "T_reduce"), 1);
    Monomial *terms[CORRELATION_SERIES] = {0};
    double shifts[3] = {0, number(r, "c1")};
    shifts[2] = number(r, "c2");
    for (int k = 0; k < LENGTH(coefficients); k++) {
        int s = coefficients[k].series, power = coefficients[k].power;
        if (power > 1 && !json_object_get(r->group, coefficients[k].list))
            continue;
        double exponent = coefficients[k].exponent ? number(r, coefficients[k].exponent) : 1;
        double constant = entry(r, coefficients[k].list, 0, 3);
        for (int l = 1; l < 3; l++) {
            double a = entry(r, coefficients[k].list, (size_t)l, 3);
            constant -= a * shifts[l];
            *APPEND(r->pool, terms[s], f->series[s].count) = (Monomial){a, power, exponent, 1, l};
        }
        *APPEND(r->pool, terms[s], f->series[s].count) =
            (Monomial){constant, power, exponent, 0, 0};
        f->series[s].terms = terms[s];
    }
}

static void entropy_scaling(Reader *r)
{
    kinetic_theory(r);
    Correlation *f = new_part(r, PART_RESIDUAL_VISCOSITY, CORRELATION_ENTROPY_SCALING, 1, 1);
    f->c[0] = number(r, "C");
    f->c[1] = number(r, "rhosr_critical");
    f->c[2] = number(r, "x_crossover");
    for (int s = 0; s < 2; s++) {
        Monomial *terms = read_series(r, (Keys){.n = s ? "c_liq" : "c_vap"}, &f->series[s]);
        for (int k = 0; k < f->series[s].count; k++)
            terms[k].t = k;
    }
}

static void corresponding_states(Reader *r, TransportPart part, CorrelationForm form)
{
    const char *name = fluid_json_text(r->pool, r->group, "reference_fluid", "no reference fluid");
    const char *plain = strncasecmp(name, "n-", 2) ? name : name + 2;
    int reference = 0;
    while (reference < REFERENCE_FLUIDS &&
           strcasecmp(plain, reference_equation(reference)->name) != 0)
        reference++;
    if (reference == REFERENCE_FLUIDS)
        r->unknown = pool_format(r->pool, "ECS with %s", name);
    const json_t *owner = r->group;
    r->group = json_object_get(owner, "psi");
    Correlation *f = new_part(r, part, form, 1, molar_density(r, "rhomolar_reducing"));
    f->c[0] = reference;
    read_series(r, (Keys){.n = "a", .d = "t"}, &f->series[0]);
    r->group = owner;
}

static void viscosity_by_reference(Reader *r)
{
    kinetic_theory(r);
    corresponding_states(r, PART_RESIDUAL_VISCOSITY, CORRELATION_CORRESPONDING_VISCOSITY);
}

static void ratio_of_polynomials(Reader *r)
{
    Correlation *f =
        new_part(r, PART_DILUTE_CONDUCTIVITY, CORRELATION_RATIONAL, positive(r, "T_reducing"), 1);
    read_powers_of_temperature(r, "A", "n", &f->series[1]);
    read_powers_of_temperature(r, "B", "m", &f->series[2]);
}

/* The first coefficient multiplies the dilute viscosity in micropascal seconds. */
static void viscosity_and_polynomial(Reader *r)
{
    Correlation *f = new_part(r, PART_DILUTE_CONDUCTIVITY, CORRELATION_DILUTE_MULTIPLE,
                              r->equation->reducing_temperature, 1);
    Monomial *first = read_series(r, (Keys){.n = "A", .t = "t"}, &f->series[1]);
    f->series[0] = single(r, (Monomial){.n = 1e6 * first->n});
    first->n = 0;
}

static void polynomial(Reader *r)
{
    Correlation *f =
        new_part(r, PART_RESIDUAL_CONDUCTIVITY, CORRELATION_RATIONAL, positive(r, "T_reducing"), 1);
    f->density = positive(r, "rhomass_reducing");
    read_series(r, (Keys){"B", "t", .d = "d"}, &f->series[0]);
}

static void polynomial_and_exponential(Reader *r)
{
    Correlation *f = new_part(r, PART_RESIDUAL_CONDUCTIVITY, CORRELATION_RATIONAL,
                              r->equation->reducing_temperature, r->equation->reducing_density);
    read_series(r, (Keys){"A", "t", "d", "gamma", "l", .decays = true}, &f->series[0]);
}

/* The defaults are the constants that most fluids share. */
static void olchowy_sengers(Reader *r)
{
    Correlation *f = new_part(r, PART_CRITICAL_CONDUCTIVITY, CORRELATION_CRITICAL_CONDUCTIVITY,
                              r->equation->reducing_temperature, r->equation->reducing_density);
    f->c[CRITICAL_AMPLITUDE] = BOLTZMANN * positive_or(r, "R0", 1.03);
    f->c[CRITICAL_EXPONENT] = positive_or(r, "nu", 0.63);
    f->c[CRITICAL_EXPONENT] /= positive_or(r, "gamma", 1.239);
    f->c[CRITICAL_SUSCEPTIBILITY] = positive_or(r, "GAMMA", 0.0496);
    f->c[CRITICAL_LENGTH] = positive_or(r, "zeta0", 1.94e-10);
    f->c[CRITICAL_CUTOFF] = positive_or(r, "qD", positive_or(r, "q_D", 2e9));
    f->c[CRITICAL_REFERENCE_TEMPERATURE] = positive_or(r, "T_ref", 1.5 * f->temperature);
    f->c[CRITICAL_PRESSURE] = r->critical_pressure;
}

/* The factor f_int of the internal energy's part is in thousandths. */
static void conductivity_by_reference(Reader *r)
{
    corresponding_states(r, PART_RESIDUAL_CONDUCTIVITY, CORRELATION_CORRESPONDING_CONDUCTIVITY);
    olchowy_sengers(r);
    r->group = json_object_get(r->group, "f_int");
    Correlation *f =
        new_part(r, PART_DILUTE_CONDUCTIVITY, CORRELATION_EUCKEN, positive(r, "T_reducing"), 1);
    f->c[0] = 3.75 * r->equation->gas_constant;
    Monomial *terms = read_powers_of_temperature(r, "a", "t", &f->series[0]);
    for (int k = 0; k < f->series[0].count; k++)
        terms[k].n *= 1e3 * r->equation->gas_constant;
}

/* An object of the file, and the parts that it gives. A null key stands for the property's own
 * object, which gives all parts. */
typedef struct {
    const char *property, *key;
    TransportPart first, last;
    struct {
        const char *name;
        void (*convert)(Reader *r); /* null leaves the property to Chung's estimate */
    } types[6];
} Slot;

// clang-format off
static const Slot slots[] = {
    {"viscosity", NULL, PART_DILUTE_VISCOSITY, PART_CRITICAL_VISCOSITY,
     {{"ECS", viscosity_by_reference}, {"rhosr-CS", entropy_scaling}, {"Chung", NULL}}},
    {"viscosity", "dilute", PART_DILUTE_VISCOSITY, PART_DILUTE_VISCOSITY,
     {{"kinetic_theory", kinetic_theory}, {"collision_integral", collision_integral},
      {"collision_integral_powers_of_Tstar", collision_powers}, {"powers_of_T", powers_of_kelvin},
      {"powers_of_Tr", powers_of_reduced_temperature}}},
    {"viscosity", "initial_density", PART_INITIAL_VISCOSITY, PART_INITIAL_VISCOSITY,
     {{"Rainwater-Friend", rainwater_friend}, {"empirical", empirical_initial_density}}},
    {"viscosity", "higher_order", PART_RESIDUAL_VISCOSITY, PART_RESIDUAL_VISCOSITY,
     {{"modified_Batschinski_Hildebrand", free_volume}, {"friction_theory", friction_theory}}},
    {"conductivity", NULL, PART_DILUTE_CONDUCTIVITY, PART_CRITICAL_CONDUCTIVITY,
     {{"ECS", conductivity_by_reference}}},
    {"conductivity", "dilute", PART_DILUTE_CONDUCTIVITY, PART_DILUTE_CONDUCTIVITY,
     {{"ratio_of_polynomials", ratio_of_polynomials}, {"eta0_and_poly", viscosity_and_polynomial}}},
    {"conductivity", "residual", PART_RESIDUAL_CONDUCTIVITY, PART_RESIDUAL_CONDUCTIVITY,
     {{"polynomial", polynomial}, {"polynomial_and_exponential", polynomial_and_exponential}}},
    {"conductivity", "critical", PART_CRITICAL_CONDUCTIVITY, PART_CRITICAL_CONDUCTIVITY,
     {{"simplified_Olchowy_Sengers", olchowy_sengers}}},
};
// clang-format on

static void take_published(Reader *r, const Slot *slot, const char *name)
{
    const Correlations *published = published_correlations(name);
    if (published && published->parts[slot->first])
        for (TransportPart part = slot->first; part <= slot->last; part++)
            r->result->parts[part] = published->parts[part];
    else if (strcasecmp(name, "none") != 0)
        r->unknown = name;
}

static Status read_slot(Reader *r, const Slot *slot, const json_t *group)
{
    const char *hardcoded = fluid_json_text(r->pool, group, "hardcoded", ""),
               *type = fluid_json_text(r->pool, group, "type", "");
    r->group = group;
    if (*hardcoded)
        take_published(r, slot, hardcoded);
    else if (*type) {
        int k = 0;
        while (slot->types[k].name && strcmp(type, slot->types[k].name) != 0)
            k++;
        if (!slot->types[k].name)
            r->unknown = type;
        else if (slot->types[k].convert)
            slot->types[k].convert(r);
    } else if (group && slot->key)
        return FAIL(r->error, "it has no 'type'");
    return r->failed ? STATUS_FAILED : STATUS_OK;
}

/* Reads the Lennard-Jones parameters. Chung's estimates are their defaults. */
static void read_potential(Reader *r, const json_t *group)
{
    const EquationOfState *equation = r->equation;
    r->group = group;
    r->epsilon = positive_or(r, "epsilon_over_k", equation->reducing_temperature / 1.2593);
    r->sigma = positive_or(r, "sigma_eta",
                           0.809e-8 * cbrt(equation->molar_mass / equation->reducing_density));
}

/* `whole` is the slot of the property's own object. A model that is not implemented gives only a
 * warning, since an inviscid flow needs none. */
static Status read_property(Reader *r, const json_t *transport, const Slot *whole,
                            const char **source)
{
    const json_t *group = json_object_get(transport, whole->property);
    if (json_is_array(group)) /* the first model is the preferred one */
        group = json_array_get(group, 0);
    *source = fluid_json_text(r->pool, group, "BibTeX", "the fluid's file");
    r->unknown = NULL;
    read_potential(r, group);
    for (const Slot *slot = whole; slot < slots + LENGTH(slots) && (slot == whole || slot->key);
         slot++)
        if (read_slot(r, slot, slot->key ? json_object_get(group, slot->key) : group) != STATUS_OK)
            return FAIL_AT(r->error, "TRANSPORT.%s%s%s", slot->property, slot->key ? "." : "",
                           slot->key ? slot->key : "");
    if (r->unknown)
        report_warning("the file of %s names the %s model '%s', which is not implemented; Chung's "
                       "estimate takes its place",
                       r->equation->name, whole->property, r->unknown);
    for (TransportPart part = whole->first; part <= whole->last; part++) {
        if (r->unknown)
            r->result->parts[part] = NULL;
        if (r->result->parts[part] && !r->result->parts[whole->first])
            return FAIL(r->error, "TRANSPORT.%s: 'dilute' is missing", whole->property);
    }
    return STATUS_OK;
}

Status transport_read_json(Pool *pool, const json_t *fluid, EquationOfState *equation, Error *error)
{
    const json_t *transport = json_object_get(fluid, "TRANSPORT"),
                 *eos = json_array_get(json_object_get(fluid, "EOS"), 0);
    Correlations *result = NEW(pool, Correlations, 1);
    Reader r = {pool, equation, result, .error = error};
    r.critical_pressure = json_number_value(
        json_object_get(json_object_get(json_object_get(eos, "STATES"), "reducing"), "p"));
    if (r.critical_pressure <= 0)
        r.critical_pressure =
            equation_evaluate(equation, equation->reducing_density, equation->reducing_temperature)
                .pressure.value;
    for (const Slot *slot = slots; slot < slots + LENGTH(slots); slot++)
        if (!slot->key)
            TRY(read_property(&r, transport, slot,
                              slot == slots ? &result->viscosity_source
                                            : &result->conductivity_source));
    equation->transport = result;
    return STATUS_OK;
}
