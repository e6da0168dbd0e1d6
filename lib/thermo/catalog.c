/* Real fluids and mixtures by their names. */
#include "thermo/substance.h"

#include "base/formula.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static const Equation *find_built_in(Guess *guess)
{
    static const char *const aliases[][2] = {{"CarbonDioxide", "CO2"},
                                             {"R744", "CO2"},
                                             {"Hexamethyldisiloxane", "MM"},
                                             {"Octamethyltrisiloxane", "MDM"}};
    for (int k = 0; k < LENGTH(aliases); k++)
        guess->wanted = strcasecmp(guess->wanted, aliases[k][0]) ? guess->wanted : aliases[k][1];
    for (const Equation *equation = built_in_equations; equation->name; equation++)
        if (guess_offer(guess, equation->name))
            return equation;
    return NULL;
}

bool substance_is_built_in(const char *name)
{
    return find_built_in(&(Guess){.wanted = name});
}

static const char *path_from(Pool *pool, const char *folder, const char *name)
{
    return pool_format(pool, "%s%s", *name == '/' ? "" : folder, name);
}

static Status open_pure(Pool *pool, const char *name, const char *folder, Substance **substance,
                        Error *error)
{
    Guess guess = {.wanted = name};
    const Equation *built_in = find_built_in(&guess);
    if (built_in)
        return substance_new(pool, built_in, NULL, substance, error);
    const char *path = path_from(pool, folder, name);
    if (access(path, F_OK) != 0 && !strchr(name, '/') && !text_ends_with(name, ".json"))
        return FAIL(
            error,
            "'%.100s' is neither a file nor a built-in fluid (%s); give another fluid as a JSON "
            "file in CoolProp's format",
            name, guess.all);
    Equation equation;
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

/* The critical constants are those of each species' own equation. */
static Status open_cubic(Pool *pool, int count, char *parts[], bool is_list, const char *folder,
                         Substance **substance, Error *error)
{
    Species species[MAX_SPECIES];
    Equation gases[MAX_SPECIES] = {0};
    double sum = 0;
    for (int i = 0; i < count; i++) {
        double fraction = 1;
        Substance *pure;
        if (is_list)
            TRY(split_fraction(parts[i], &fraction, error));
        TRY(open_pure(pool, text_trim(parts[i]), folder, &pure, error));
        gases[i] = pure->equation;
        species[i] = pure->corresponding;
        sum += species[i].fraction = fraction;
    }
    if (fabs(sum - 1) > 1e-6 && fabs(sum - 100) > 1e-4)
        return FAIL(error, "the mole fractions add up to %g; they must make 1, or 100", sum);
    const char *name = count > 1 ? "" : gases[0].name;
    for (int i = 0; i < count; i++) {
        species[i].fraction /= sum;
        if (count > 1)
            name = pool_format(pool, "%s%s%s:%g", name, i ? "," : "", gases[i].name,
                               species[i].fraction);
    }
    Equation equation = cubic_equation(pool, count, species, gases);
    equation.name = name;
    return substance_new(pool, &equation, NULL, substance, error);
}

Status substance_open(Pool *pool, Law law, const char *text, const char *folder,
                      Substance **substance, Error *error)
{
    char **parts = (char *[]){pool_format(pool, "%s", text)};
    bool is_list = strpbrk(text, ":,") && access(path_from(pool, folder, text), F_OK) != 0;
    int count = is_list ? text_split(pool, text, ',', &parts) : 1;
    if (count > MAX_SPECIES)
        return FAIL(error, "a mixture may have %d species, not %d", MAX_SPECIES, count);
    if (law == LAW_PENG_ROBINSON)
        return open_cubic(pool, count, parts, is_list, folder, substance, error);
    if (count > 1)
        return FAIL(error, "'%.200s' is a mixture, which needs the model peng-robinson", text);
    return open_pure(pool, text, folder, substance, error);
}

Status substance_from_constants(Pool *pool, Species species, double heat_capacity,
                                Substance **substance, Error *error)
{
    double compressibility =
        0.291 - 0.080 * species.acentric; /* at the critical point, after Pitzer */
    species.critical_density =
        species.critical_pressure * species.molar_mass /
        (compressibility * MOLAR_GAS_CONSTANT * species.critical_temperature);
    Equation gas = cubic_perfect_gas(pool, &species, heat_capacity);
    Equation equation = cubic_equation(pool, 1, &species, &gas);
    equation.name = "the fluid";
    return substance_new(pool, &equation, NULL, substance, error);
}
