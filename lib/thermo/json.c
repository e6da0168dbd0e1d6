/* Reading an equation of state from a fluid's file in CoolProp's format. */
#include "thermo/json.h"

#include "base/file.h"
#include "base/report.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { MAX_FILE_BYTES = 1 << 24 };

typedef struct {
    Pool *pool;
    int count;
    Term *terms;
} Reader;

static void add(Reader *reader, Term term)
{
    *APPEND(reader->pool, reader->terms, reader->count) = term;
}

/* Each of the next functions converts the values of one term type, in the order of its keys in the
 * table below, into terms. */

static void add_constants(Reader *reader, const double v[])
{
    add(reader, (Term){TERM_POWER, {v[0]}});
    add(reader, (Term){TERM_POWER, {v[1], 1}});
}

static void add_einstein(Reader *reader, const double v[])
{
    add(reader, (Term){TERM_EINSTEIN, {v[0], -v[1], 1, -1}});
}

static void add_einstein_in_kelvin(Reader *reader, const double v[])
{
    add_einstein(reader, (double[]){v[0], v[1] / v[2]});
}

/* The Helmholtz energy of cp/R = c T^t, integrated from the temperature T0. */
static void add_capacity_power(Reader *reader, const double v[])
{
    double c = v[0], tc = v[1], t0 = v[2], t = v[3], tau0 = tc / t0;
    if (t == 0) {
        add(reader, (Term){TERM_LOGARITHM, {c}});
        add_constants(reader, (double[]){c * (1 - log(tau0)), -c / tau0});
    } else if (t == -1) {
        add(reader, (Term){TERM_LOGARITHM, {-c / tc, 1}});
        add_constants(reader, (double[]){-c / t0, c * (1 + log(tau0)) / tc});
    } else {
        add(reader, (Term){TERM_POWER, {-c * pow(tc, t) / (t * (t + 1)), -t}});
        add_constants(reader, (double[]){c * pow(t0, t) / t, -c * pow(t0, t + 1) / (tc * (t + 1))});
    }
}

/* Aly and Lee (1981): a constant, a hyperbolic sine and a hyperbolic cosine. */
static void add_aly_lee(Reader *reader, const double v[])
{
    const double *c = v + 2;
    add_capacity_power(reader, (double[]){c[0], v[0], v[1], 0});
    if (c[1] != 0)
        add_einstein(reader, (double[]){c[1], 2 * c[2] / v[0]});
    add(reader, (Term){TERM_EINSTEIN, {-c[3], -2 * c[4] / v[0], 1, 1}});
}

/* An exponent of zero switches its part of the exponential off. */
static void add_switched(Reader *reader, const double v[])
{
    add(reader, (Term){TERM_EXPONENTIAL, {v[0], v[1], v[2], v[3] != 0, v[3], v[4] != 0, v[4]}});
}

static const char IDEAL[] = "IdealGasHelmholtz", RESIDUAL[] = "ResidualHelmholtz";

/* A type of term in the file. Each key holds a number, or a list with a number for each term.
 * Without `convert`, the values are the coefficients of `kind`. */
typedef struct {
    const char *family, *name, *keys;
    TermKind kind;
    void (*convert)(Reader *reader, const double values[]);
    int row; /* the last key holds this many values of one term */
} TermType;

// clang-format off
static const TermType types[] = {
    {IDEAL, "Lead", "a1 a2", .convert = add_constants},
    {IDEAL, "EnthalpyEntropyOffset", "a1 a2", .convert = add_constants},
    {IDEAL, "LogTau", "a", .kind = TERM_LOGARITHM},
    {IDEAL, "Power", "n t", .kind = TERM_POWER},
    {IDEAL, "PlanckEinstein", "n t", .convert = add_einstein},
    {IDEAL, "PlanckEinsteinFunctionT", "n v Tcrit", .convert = add_einstein_in_kelvin},
    {IDEAL, "PlanckEinsteinGeneralized", "n t c d", .kind = TERM_EINSTEIN},
    {IDEAL, "CP0Constant", "cp_over_R Tc T0", .convert = add_capacity_power},
    {IDEAL, "CP0PolyT", "c Tc T0 t", .convert = add_capacity_power},
    {IDEAL, "CP0AlyLee", "Tc T0 c", .convert = add_aly_lee, .row = 5},
    {RESIDUAL, "Power", "n d t l", .convert = add_switched},
    {RESIDUAL, "Lemmon2005", "n d t l m", .convert = add_switched},
    {RESIDUAL, "Exponential", "n d t g l", .kind = TERM_EXPONENTIAL},
    {RESIDUAL, "DoubleExponential", "n d t gd ld gt lt", .kind = TERM_EXPONENTIAL},
    {RESIDUAL, "Gaussian", "n d t eta epsilon beta gamma", .kind = TERM_GAUSSIAN},
    {RESIDUAL, "GaoB", "n d t eta epsilon beta gamma b", .kind = TERM_GAO},
    {RESIDUAL, "NonAnalytic", "n a b beta A B C D", .kind = TERM_NONANALYTIC},
    {RESIDUAL, "Associating", "m a epsilonbar vbarn kappabar", .kind = TERM_ASSOCIATING},
};
// clang-format on

static Status read_terms(Reader *reader, const json_t *group, const TermType *type, Error *error)
{
    char **keys;
    int key_count = text_split(reader->pool, type->keys, ' ', &keys);
    const json_t *first = json_object_get(group, keys[0]);
    size_t count = json_is_array(first) ? json_array_size(first) : 1;
    for (size_t n = 0; n < count; n++) {
        Term term = {.kind = type->kind};
        for (int k = 0; k < key_count - (type->row > 0); k++)
            TRY(fluid_json_value(group, keys[k], n, count, &term.c[k], error));
        for (int k = 0; k < type->row; k++)
            TRY(fluid_json_value(group, keys[key_count - 1], (size_t)k, (size_t)type->row,
                                 &term.c[key_count - 1 + k], error));
        if (type->convert)
            type->convert(reader, term.c);
        else
            add(reader, term);
        if (reader->count > MAX_TERMS)
            return FAIL(error, "there are more than %d terms", MAX_TERMS);
    }
    return STATUS_OK;
}

static Status read_group(Reader *reader, const json_t *group, const char *family, Error *error)
{
    const char *name = json_string_value(json_object_get(group, "type"));
    if (!name)
        return FAIL(error, "it has no 'type'");
    size_t length = strlen(family);
    const char *known = "";
    for (const TermType *type = types; type < types + LENGTH(types); type++) {
        if (type->family != family)
            continue;
        if (!strncmp(name, family, length) && !strcmp(name + length, type->name))
            return read_terms(reader, group, type, error);
        known = pool_format(reader->pool, "%s%s%s", known, *known ? ", " : "", type->name);
    }
    return FAIL(error, "unknown term type '%.100s'; those known are %s followed by %s", name,
                family, known);
}

static Status read_part(Reader *reader, const json_t *eos, const char *key, const char *family,
                        Error *error)
{
    const json_t *groups = json_object_get(eos, key);
    if (!json_array_size(groups))
        return FAIL(error, "EOS[0].%s: the list of terms is missing", key);
    for (size_t k = 0; k < json_array_size(groups); k++)
        if (read_group(reader, json_array_get(groups, k), family, error) != STATUS_OK)
            return FAIL_AT(error, "EOS[0].%s[%zu]", key, k);
    return STATUS_OK;
}

static Status read_constants(const json_t *eos, EquationOfState *equation, Error *error)
{
    const json_t *reducing = json_object_get(json_object_get(eos, "STATES"), "reducing");
    const struct {
        const json_t *owner;
        const char *key;
        double *value;
    } constants[] = {{eos, "molar_mass", &equation->molar_mass},
                     {eos, "gas_constant", &equation->gas_constant},
                     {eos, "Ttriple", &equation->min_temperature},
                     {eos, "T_max", &equation->max_temperature},
                     {eos, "p_max", &equation->max_pressure},
                     {reducing, "T", &equation->reducing_temperature},
                     {reducing, "rhomolar", &equation->reducing_density}};
    for (int k = 0; k < LENGTH(constants); k++) {
        *constants[k].value =
            json_number_value(json_object_get(constants[k].owner, constants[k].key));
        if (*constants[k].value <= 0)
            return FAIL(error, "EOS[0].%s%s must be a number above zero",
                        constants[k].owner == eos ? "" : "STATES.reducing.", constants[k].key);
    }
    equation->gas_constant /= equation->molar_mass;
    equation->reducing_density *= equation->molar_mass;
    if (json_object_get(eos, "alpha0_prefactor"))
        return FAIL(error, "EOS[0].alpha0_prefactor is not supported; multiply the terms by it");
    if (fluid_json_value(eos, "acentric", 0, 1, &equation->acentric, error) != STATUS_OK)
        return FAIL_AT(error, "EOS[0]");
    return STATUS_OK;
}

/* Guesses polarity from a chemical formula such as C_{3}H_{2}F_{4}, because the files have no
 * dipole moments. Hydrogen beside nitrogen, oxygen, sulfur or a halogen makes a molecule polar,
 * except in the siloxanes. Of the usual fluids without hydrogen, only sulfur dioxide has a large
 * moment. */
static bool formula_is_polar(const char *formula)
{
    static const char *const electronegative[] = {"N", "O", "S", "F", "Cl", "Br", "I"};
    bool has_hydrogen = false, has_electronegative = false, has_others = false;
    for (const char *at = formula; *at; at++) {
        if (!isupper((unsigned char)at[0]))
            continue;
        const char element[3] = {at[0], islower((unsigned char)at[1]) ? at[1] : '\0'};
        has_hydrogen |= !strcmp(element, "H") || !strcmp(element, "D");
        has_others |= strcmp(element, "S") != 0 && strcmp(element, "O") != 0;
        for (int k = 0; k < LENGTH(electronegative); k++)
            has_electronegative |= !strcmp(element, electronegative[k]);
    }
    bool is_sulfur_oxide = !has_others && strchr(formula, 'S') && strchr(formula, 'O');
    return is_sulfur_oxide || (has_hydrogen && has_electronegative && !strstr(formula, "Si"));
}

static void release(void *root)
{
    json_decref(root);
}

static Status read_fluid(Pool *pool, const char *text, EquationOfState *equation, Error *error)
{
    SCRATCH_POOL(scratch);
    json_error_t fault;
    json_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL, &fault);
    if (!root)
        return FAIL(error,
                    "line %d, column %d: broken JSON (%s); correct it, or get the file again",
                    fault.line, fault.column, fault.text);
    pool_adopt(scratch, root, release);
    /* CoolProp exports a fluid as a list of one. */
    const json_t *fluid = json_array_size(root) == 1 ? json_array_get(root, 0) : root;
    const json_t *eos = json_array_get(json_object_get(fluid, "EOS"), 0);
    if (!json_is_object(eos))
        return FAIL(error,
                    "it has no list 'EOS'; give the file of one pure fluid in CoolProp's format");
    Reader reader = {.pool = pool};
    TRY(read_part(&reader, eos, "alpha0", IDEAL, error));
    TRY(read_part(&reader, eos, "alphar", RESIDUAL, error));
    *equation = (EquationOfState){
        fluid_json_text(pool, json_object_get(fluid, "INFO"), "NAME", "the fluid"),
        fluid_json_text(pool, eos, "BibTeX_EOS", "no source named"), .term_count = reader.count,
        .terms = reader.terms};
    if (json_is_true(json_object_get(eos, "pseudo_pure")))
        report_warning(
            "%s is a blend, taken as pure: it may condense slightly above the saturation "
            "line used here",
            equation->name);
    equation->polar_fraction =
        formula_is_polar(fluid_json_text(scratch, json_object_get(fluid, "INFO"), "FORMULA", ""));
    TRY(read_constants(eos, equation, error));
    TRY(melting_read_json(pool, fluid, &equation->melting, error));
    return transport_read_json(pool, fluid, equation, error);
}

Status equation_read_json(Pool *pool, const char *path, EquationOfState *equation, Error *error)
{
    SCRATCH_POOL(scratch);
    Bytes file;
    char *text;
    TRY(file_read(scratch, path, MAX_FILE_BYTES, &file, error));
    if (text_decode(scratch, file.data, file.size, &text, error) != STATUS_OK ||
        read_fluid(pool, text, equation, error) != STATUS_OK)
        return FAIL_AT(error, "%s", file.name);
    return STATUS_OK;
}
