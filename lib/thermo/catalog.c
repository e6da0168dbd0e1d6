/* Opening real fluids and mixtures by their names. */
#include "thermo/substance.h"

#include "base/formula.h"
#include "base/text.h"
#include "thermo/validity.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const EquationOfState *find_built_in(NameSearch *search)
{
    static const char *const aliases[][2] = {{"CarbonDioxide", "CO2"},
                                             {"R744", "CO2"},
                                             {"H2O", "Water"},
                                             {"N2", "Nitrogen"},
                                             {"n-Propane", "Propane"},
                                             {"Hexamethyldisiloxane", "MM"},
                                             {"Octamethyltrisiloxane", "MDM"}};
    for (int k = 0; k < LENGTH(aliases); k++)
        search->wanted = strcasecmp(search->wanted, aliases[k][0]) ? search->wanted : aliases[k][1];
    for (const EquationOfState *equation = built_in_equations; equation->name; equation++)
        if (name_search_offer(search, equation->name))
            return equation;
    return NULL;
}

bool substance_is_built_in(const char *name)
{
    return find_built_in(&(NameSearch){.wanted = name});
}

static const char *path_from(Pool *pool, const char *folder, const char *name)
{
    return pool_format(pool, "%s%s", *name == '/' ? "" : folder, name);
}

static Status open_pure(Pool *pool, const char *name, const char *folder, Substance **substance,
                        Error *error)
{
    NameSearch search = {.wanted = name};
    const EquationOfState *built_in = find_built_in(&search);
    if (built_in)
        return substance_new(pool, built_in, NULL, substance, error);
    const char *path = path_from(pool, folder, name);
    if (access(path, F_OK) != 0 && !strchr(name, '/') && !text_ends_with(name, ".json"))
        return FAIL(
            error,
            "'%.100s' is neither a file nor a built-in fluid (%s); give another fluid as a JSON "
            "file in CoolProp's format",
            name, search.all);
    EquationOfState equation;
    TRY(equation_read_json(pool, path, &equation, error));
    return substance_new(pool, &equation, NULL, substance, error) == STATUS_OK
               ? STATUS_OK
               : FAIL_AT(error, "%s", path);
}

static Status split_fraction(char *part, double *fraction, Error *error)
{
    char *colon = strrchr(part, ':');
    if (!colon || formula_number(colon + 1, fraction, error) != STATUS_OK || *fraction <= 0)
        return FAIL(error, "'%.100s' needs a mole fraction above zero, as in MDM:0.85,MM:0.15",
                    part);
    *colon = '\0';
    return STATUS_OK;
}

/* Whether the text gives a binary interaction parameter, as k12=0.1 does for the first and the
 * second species. */
static bool is_interaction(const char *part)
{
    return tolower((unsigned char)*part) == 'k' && strchr(part, '=') && !strchr(part, ':');
}

/* Reads an interaction parameter into a matrix [count][count] that has NaN where none has been
 * given. */
static Status read_interaction(const char *part, int count, double matrix[], Error *error)
{
    int i = part[1] - '1', j = part[2] - '1';
    double value;
    if (i < 0 || i >= count || j < 0 || j >= count || i == j ||
        part[3 + strspn(part + 3, " \t")] != '=')
        return FAIL(error,
                    "'%.100s' must name two of the %d species by their positions, as in k12=0.1",
                    part, count);
    if (formula_number(strchr(part, '=') + 1, &value, error) != STATUS_OK || !(fabs(value) < 1))
        return FAIL(error, "'%.100s' needs a number between -1 and 1", part);
    if (!isnan(matrix[i * count + j]))
        return FAIL(error, "'%.100s': that pair is given twice; remove one", part);
    matrix[i * count + j] = matrix[j * count + i] = value;
    return STATUS_OK;
}

/* The species and the interaction parameters that a fluid's text lists. */
typedef struct {
    bool is_list;
    int count;
    char *species[MAX_SPECIES];
    double interactions[MAX_SPECIES * MAX_SPECIES]; /* [count][count] */
} Composition;

static Status read_composition(Pool *pool, const char *text, const char *folder,
                               Composition *mixture, Error *error)
{
    char **parts = (char *[]){pool_format(pool, "%s", text)};
    bool is_list = strpbrk(text, ":,") && access(path_from(pool, folder, text), F_OK) != 0;
    int part_count = is_list ? text_split(pool, text, ',', &parts) : 1;
    int count = 0;
    for (int k = 0; k < part_count; k++)
        if ((!is_list || !is_interaction(parts[k])) && count++ < MAX_SPECIES)
            mixture->species[count - 1] = parts[k];
    if (count > MAX_SPECIES)
        return FAIL(error, "a mixture may have %d species, not %d", MAX_SPECIES, count);
    mixture->is_list = is_list;
    mixture->count = count;
    for (int k = 0; k < count * count; k++)
        mixture->interactions[k] = NAN;
    for (int k = 0; k < part_count; k++)
        if (is_list && is_interaction(parts[k]))
            TRY(read_interaction(parts[k], count, mixture->interactions, error));
    for (int k = 0; k < count * count; k++)
        if (isnan(mixture->interactions[k]))
            mixture->interactions[k] = 0;
    return STATUS_OK;
}

/* The mixture's name, as a user would write it. */
static const char *mixture_name(Pool *pool, const EquationOfState *mixture,
                                const EquationOfState gases[])
{
    const char *name = "";
    int count = mixture->species_count;
    for (int i = 0; i < count; i++)
        name = pool_format(pool, "%s%s%s:%g", name, i ? "," : "", gases[i].name,
                           mixture->species[i].fraction);
    for (int i = 0; i < count; i++)
        for (int j = i + 1; j < count; j++)
            if (mixture->interactions[i * count + j] != 0)
                name = pool_format(pool, "%s,k%d%d=%g", name, i + 1, j + 1,
                                   mixture->interactions[i * count + j]);
    return name;
}

/* Opens a Peng-Robinson fluid. The critical constants come from each species' own equation of
 * state. */
static Status open_cubic(Pool *pool, const Composition *mixture, const char *folder,
                         Substance **substance, Error *error)
{
    int count = mixture->count;
    Species species[MAX_SPECIES];
    EquationOfState gases[MAX_SPECIES] = {0};
    double sum = 0;
    for (int i = 0; i < count; i++) {
        double fraction = 1;
        Substance *pure;
        if (mixture->is_list)
            TRY(split_fraction(mixture->species[i], &fraction, error));
        TRY(open_pure(pool, text_trim(mixture->species[i]), folder, &pure, error));
        gases[i] = pure->equation;
        gases[i].polar_fraction = substance_is_polar(pure);
        species[i] = pure->critical_constants;
        sum += species[i].fraction = fraction;
    }
    if (fabs(sum - 1) > 1e-6 && fabs(sum - 100) > 1e-4)
        return FAIL(error, "the mole fractions add up to %g; they must make 1, or 100", sum);
    for (int i = 0; i < count; i++)
        species[i].fraction /= sum;
    EquationOfState equation = cubic_equation(pool, count, species, gases, mixture->interactions);
    equation.name = count > 1 ? mixture_name(pool, &equation, gases) : gases[0].name;
    return substance_new(pool, &equation, NULL, substance, error);
}

Status substance_open(Pool *pool, Law law, const char *text, const char *folder,
                      Substance **substance, Error *error)
{
    Composition mixture = {0};
    TRY(read_composition(pool, text, folder, &mixture, error));
    if (law == LAW_PENG_ROBINSON)
        return open_cubic(pool, &mixture, folder, substance, error);
    if (mixture.count > 1)
        return FAIL(error, "'%.200s' is a mixture, which needs the model peng-robinson", text);
    return open_pure(pool, text, folder, substance, error);
}

Status substance_from_constants(Pool *pool, Species species, double heat_capacity,
                                Substance **substance, Error *error)
{
    /* Pitzer's correlation for the compressibility factor at the critical point. */
    double compressibility = 0.291 - 0.080 * species.acentric;
    species.critical_density =
        species.critical_pressure * species.molar_mass /
        (compressibility * MOLAR_GAS_CONSTANT * species.critical_temperature);
    EquationOfState gas = cubic_perfect_gas(pool, &species, heat_capacity);
    EquationOfState equation = cubic_equation(pool, 1, &species, &gas, NULL);
    equation.name = "the fluid";
    return substance_new(pool, &equation, NULL, substance, error);
}
