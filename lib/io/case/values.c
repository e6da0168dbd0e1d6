/* Making expressions, vectors, counts and choices from entries. */
#include "io/case/values.h"

#include "io/case/keys.h"

static Expression expression_of(Pool *pool, const Entry *entry, int k, const char *text)
{
    return (Expression){.location = entry->location,
                        .label = pool_format(pool, "%s: %s", entry->location, entry->name),
                        .text = text,
                        .index = NONE,
                        .parameter = entry->is_parameter ? entry->first_parameter + k : NONE,
                        .boundary = NONE,
                        .is_rate = entry->key->kind == VALUE_RATE,
                        .must_be_positive = entry->key->kind == VALUE_POSITIVE};
}

/* Adds value k of an entry, which has been parsed to `formula`. */
static const Expression *add_expression(const ValueReader *reader, const Entry *entry, int k,
                                        const char *text, Formula *formula)
{
    CaseDescription *description = reader->description;
    Expression *expression = NEW(reader->pool, Expression, 1);
    *expression = expression_of(reader->pool, entry, k, text);
    expression->index = description->expression_count;
    expression->boundary = reader->boundary;
    if (!entry->is_parameter && !entry->uses_parameters && !formula_needs_axis(formula))
        expression->fixed_formula = formula;
    // NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers
    *APPEND(reader->pool, description->expressions, description->expression_count) = expression;
    return expression;
}

static const Expression *add_part(const ValueReader *reader, const Entry *entry, int k)
{
    return add_expression(reader, entry, k, entry->parts[k], entry->formulas[k]);
}

const Expression *read_expression(const ValueReader *reader, const Section *section,
                                  const char *key)
{
    const Entry *entry = section_entry(section, key);
    return entry ? add_part(reader, entry, 0) : NULL;
}

const Expression *read_number_if_any(const ValueReader *reader, const Section *section,
                                     const char *key)
{
    const Entry *entry = section_entry(section, key);
    Formula *formula;
    if (!entry ||
        formula_parse_with_constants(reader->pool, entry->text, entry->location, false,
                                     entry_constants(entry, reader->description->parameters),
                                     &formula, &(Error){{0}}) != STATUS_OK ||
        !formula_is_constant(formula))
        return NULL;
    return add_expression(reader, entry, 0, entry->text, formula);
}

VectorExpression read_vector(const ValueReader *reader, const Section *section, const char *key)
{
    const Entry *entry = section_entry(section, key);
    if (!entry)
        return (VectorExpression){0};
    VectorExpression vector = {.location = entry->location};
    for (int d = 0; d < entry->count; d++)
        vector.components[d] = add_part(reader, entry, d);
    return vector;
}

PrescribedExpressions read_prescribed(const ValueReader *reader, const Section *section)
{
    PrescribedExpressions prescribed = {.location = section->location};
    for (int n = 0; n < section->count; n++) {
        const Entry *entry = &section->entries[n];
        if (entry->key->slot == NOT_PRESCRIBED)
            continue;
        for (int k = 0; k < entry->count; k++)
            prescribed.slots[entry->key->slot + k] = add_part(reader, entry, k);
    }
    return prescribed;
}

/* Finds slips in the punctuation of a list of frequencies, such as a decimal comma. The values are
 * checked by the model, which knows the names of the rows. */
static Status check_list_syntax(const Entry *list, Parameters parameters, Error *error)
{
    SCRATCH_POOL(scratch);
    const char *text = list->text;
    for (int k = 0; k < parameters.count; k++) {
        const char *name = parameters.names[k];
        const char *numeric =
            *name ? text_substitute(scratch, text, name, parameters.values[k]) : NULL;
        text = numeric ? numeric : text;
    }
    char **parts;
    int count = text_split(scratch, text, ',', &parts);
    for (int k = 0; k < count; k++)
        if (*parts[k] && formula_number(parts[k], &(double){0}, error) != STATUS_OK)
            return STATUS_OK; /* it may name a row */
    if (frequencies_parse(scratch, text, &(Frequencies){0}, error) != STATUS_OK)
        return FAIL_AT(error, "%s: frequencies", list->location);
    return STATUS_OK;
}

Status read_spectrum(const ValueReader *reader, const Section *section,
                     SpectrumDescription *spectrum, Error *error)
{
    *spectrum = (SpectrumDescription){.location = section->location,
                                      .frequency = read_expression(reader, section, "frequency")};
    const Entry *entry = section_entry(section, "frequencies");
    if (!entry)
        return read_count(section, "harmonics", 0, MAX_HARMONICS, &spectrum->harmonics, error);
    TRY(check_list_syntax(entry, reader->description->parameters, error));
    char **parts;
    spectrum->list_location = entry->location;
    spectrum->list_count = text_split(reader->pool, entry->text, ',', &parts);
    Expression *list = NEW(reader->pool, Expression, spectrum->list_count);
    for (int k = 0; k < spectrum->list_count; k++)
        list[k] = expression_of(reader->pool, entry, k, parts[k]);
    spectrum->list = list;
    return STATUS_OK;
}

Status read_count(const Section *section, const char *key, int least, int most, Setting *count,
                  Error *error)
{
    const Entry *entry = section_entry(section, key);
    *count = (Setting){entry ? entry->location : NULL, least};
    return section_count(section, key, least, most, &count->value, error);
}

Status read_choice(const Section *section, const char *key, const char *words, Setting *choice,
                   Error *error)
{
    const Entry *entry = section_entry(section, key);
    choice->location = entry ? entry->location : NULL;
    return section_choice(section, key, words, &choice->value, error);
}
