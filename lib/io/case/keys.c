/* Finding the keys of a case file in their table, and parsing their values. */
#include "io/case/keys.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char section_kinds[] =
    "flow fluid space time zone initial exact motion gust boundary design optimize";

static bool belongs(const Key *key, const char *kind)
{
    return strstr(key->sections, kind); /* no kind is part of another */
}

static Status identify_section(Pool *pool, const Section *section, Error *error)
{
    char **kinds;
    NameSearch search = {.wanted = section->kind};
    int k = 0, count = text_split(pool, section_kinds, ' ', &kinds);
    while (k < count && !name_search_offer(&search, kinds[k]))
        k++;
    if (k == count)
        return name_search_fail(&search, "section", error);
    bool is_boundary = !strcmp(section->kind, "boundary");
    if (is_boundary && !*section->name)
        return FAIL(error,
                    "[boundary] needs the name of a group of the mesh, as in [boundary inlet]");
    if (!strcmp(section->kind, "zone"))
        return *section->name
                   ? STATUS_OK
                   : FAIL(error, "[zone] needs the name of a zone of the mesh, as in [zone rotor]");
    if (!strcmp(section->kind, "design"))
        return text_name_length(section->name) == strlen(section->name) && *section->name
                   ? STATUS_OK
                   : FAIL(error,
                          "[design] needs a name of letters, digits and _, as in [design bumps]");
    if (*section->name && !is_boundary && strcmp(section->kind, "motion") != 0)
        return FAIL(error, "[%s] takes no name; remove '%.100s'", section->kind, section->name);
    return STATUS_OK;
}

static Status identify_entry(const Section *section, Entry *entry, Error *error)
{
    NameSearch search = {.wanted = entry->name};
    for (entry->key = case_keys; entry->key < case_keys + case_key_count; entry->key++)
        if (belongs(entry->key, section->kind) && name_search_offer(&search, entry->key->name))
            return STATUS_OK;
    for (const Key *key = case_keys; key < case_keys + case_key_count; key++)
        if (!strcmp(key->name, entry->name))
            return FAIL(error, "unknown key '%s' in [%s]; it belongs under [%.*s]", entry->name,
                        section->kind, (int)strcspn(key->sections, " "), key->sections);
    return name_search_fail(&search, "key", error);
}

Status keys_identify(Document *document, Error *error)
{
    for (int s = 0; s < document->count; s++) {
        Section *section = &document->sections[s];
        if (identify_section(document->pool, section, error) != STATUS_OK)
            return FAIL_AT(error, "%s", section->location);
        for (int k = 0; k < section->count; k++)
            if (identify_entry(section, &section->entries[k], error) != STATUS_OK)
                return FAIL_AT(error, "%s", section->entries[k].location);
    }
    return STATUS_OK;
}

Status keys_resolve_alternatives(Document *document, Error *error)
{
    static const char *const alternatives[][2] = {{"harmonics", "frequencies"},
                                                  {"steps", "step"},
                                                  {"periods", "end"},
                                                  {"velocity", "rpm"},
                                                  {"minimize", "maximize"}};
    for (Section *section = document->sections; section < document->sections + document->count;
         section++)
        for (int k = 0; k < LENGTH(alternatives); k++) {
            const Entry *a = section_entry(section, alternatives[k][0]),
                        *b = section_entry(section, alternatives[k][1]);
            if (a && b && a->is_set == b->is_set)
                return FAIL(error, "%s: give %s or %s, not both", b->location, a->name, b->name);
            if (a && b)
                section_remove(section, (a->is_set ? b : a)->name);
        }
    return STATUS_OK;
}

static int expected_count(const Entry *entry, const Equations *equations, int dim)
{
    switch (entry->key->kind) {
    case VALUE_POINT:
        return entry->count == 2 ? 2 : dim; /* z may be left out */
    case VALUE_VECTOR:
        return dim;
    case VALUE_LIST:
        return case_component_count(equations, dim);
    default:
        return 1;
    }
}

static Status check_number(const Entry *entry, Formula *formula, Error *error)
{
    double value = formula_value(formula, (double[3]){0}, 0);
    if (!formula_is_constant(formula))
        return FAIL(error, "it must be a number, and cannot depend on x, y, z or t");
    if (entry->key->kind == VALUE_POSITIVE && value <= 0)
        return FAIL(error, "it must be above zero, not %g", value);
    if (entry->key->kind == VALUE_COUNT && (value < 0 || value != floor(value)))
        return FAIL(error, "it must be a whole number that is not negative, not %g", value);
    return STATUS_OK;
}

bool key_applies(const Key *key, const Equations *equations)
{
    if (equations->is_flow)
        return key->scope & FOR_FLOW;
    return key->scope & (equations_have_flux(equations) ? FOR_SCALAR : FOR_ODE);
}

FormulaConstants entry_constants(const Entry *entry, Parameters parameters)
{
    if (!entry->uses_parameters)
        return (FormulaConstants){0};
    return (FormulaConstants){parameters.count, parameters.names, parameters.values};
}

static Status parse_entry(Pool *pool, Entry *entry, const Equations *equations, int dim,
                          Parameters parameters, Error *error)
{
    if (!key_applies(entry->key, equations))
        return FAIL(error, "it has no meaning here for %s; remove it", equations->name);
    if (!*entry->text)
        return FAIL(error, "the value is missing");
    if (entry->key->kind <= VALUE_NUMBERS)
        return STATUS_OK;
    entry->count = text_split(pool, entry->text, ',', &entry->parts);
    int expected = expected_count(entry, equations, dim);
    if (entry->count != expected && entry->key->kind == VALUE_LIST && equations->turbulence.count)
        return FAIL(error, "it takes %d values, of which the last %d belong to %s", expected,
                    equations->turbulence.count, equations->name);
    if (entry->count != expected)
        return FAIL(error,
                    "it takes %d value%s, and '%.200s' is %d; commas separate values, and "
                    "decimals take a point",
                    expected, expected > 1 ? "s" : "", entry->text, entry->count);
    const char *location = pool_format(pool, "%s: %s", entry->location, entry->name);
    for (int k = 0; k < entry->count; k++) {
        TRY(formula_parse_with_constants(
            pool, entry->parts[k], location, entry->key->kind == VALUE_RATE,
            entry_constants(entry, parameters), &entry->formulas[k], error));
        if (entry->key->kind < VALUE_RATE)
            TRY(check_number(entry, entry->formulas[k], error));
    }
    return STATUS_OK;
}

Status keys_parse(Document *document, const Equations *equations, int dim, Parameters parameters,
                  Error *error)
{
    for (int s = 0; s < document->count; s++) {
        Section *section = &document->sections[s];
        const Entry *alias = section_entry(section, "u");
        if (alias && section_entry(section, "value"))
            return FAIL(error, "%s: u and value are the same key; remove one", alias->location);
        for (int k = 0; k < section->count; k++)
            if (parse_entry(document->pool, &section->entries[k], equations, dim, parameters,
                            error) != STATUS_OK)
                return FAIL_AT(error, "%s: %s", section->entries[k].location,
                               section->entries[k].name);
    }
    return STATUS_OK;
}

double section_number(const Section *section, const char *name, double otherwise)
{
    const Entry *entry = section_entry(section, name);
    return entry ? formula_value(entry->formulas[0], (double[3]){0}, 0) : otherwise;
}

Status entry_numbers(Pool *pool, const Entry *entry, int *count, double **numbers, Error *error)
{
    char **parts;
    *count = text_split(pool, entry->text, ',', &parts);
    *numbers = NEW(pool, double, *count);
    for (int k = 0; k < *count; k++)
        if (formula_number(parts[k], &(*numbers)[k], error) != STATUS_OK)
            return FAIL_AT(error, "%s: %s", entry->location, entry->name);
    return STATUS_OK;
}

Status section_number_or_auto(const Section *section, const char *name, double *number,
                              Error *error)
{
    const Entry *entry = section_entry(section, name);
    *number = 0;
    if (!entry || !strcasecmp(entry->text, "auto") ||
        (formula_number(entry->text, number, error) == STATUS_OK && *number > 0))
        return STATUS_OK;
    return FAIL(error, "%s: %s must be a number above zero or auto, not '%.100s'", entry->location,
                name, entry->text);
}

Status section_count(const Section *section, const char *name, int least, int most, int *count,
                     Error *error)
{
    double value = section_number(section, name, *count);
    const Entry *entry = section_entry(section, name);
    if (entry && (value < least || value > most))
        return FAIL(error, "%s: %s must be from %d to %d, not %g", entry->location, name, least,
                    most, value);
    *count = (int)value;
    return STATUS_OK;
}

Status section_choice(const Section *section, const char *name, const char *words, int *choice,
                      Error *error)
{
    SCRATCH_POOL(scratch);
    const Entry *entry = section_entry(section, name);
    *choice = 0;
    if (!entry || text_choose(scratch, entry->text, words, choice, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL_AT(error, "%s: %s", entry->location, name);
}
