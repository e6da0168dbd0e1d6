/* Finding the parameters of a case in its document, and writing their values back. */
#include "io/case/parameters.h"

#include "io/case/keys.h"
#include "model/shaping.h"

#include <string.h>

Status design_read_type(const Section *section, DesignType *type, Error *error)
{
    static const char *const own_keys[] = {[DESIGN_BUMPS] = "boundary count",
                                           [DESIGN_BOX] = "boundary count box angle move",
                                           [DESIGN_NUMBER] = "key"};
    const Entry *entry = section_entry(section, "type");
    int choice;
    if (!entry)
        return FAIL(error, "%s: this design needs a 'type': hicks-henne, ffd or number",
                    section->location);
    TRY(section_choice(section, "type", "hicks-henne|ffd|number", &choice, error));
    *type = (DesignType)choice;
    for (const Entry *other = section->entries; other < section->entries + section->count; other++)
        if (!strstr("type values lower upper", other->name) &&
            !strstr(own_keys[choice], other->name))
            return FAIL(error,
                        "%s: a design of type %s takes no '%s'; remove it, or change the type",
                        other->location, entry->text, other->name);
    return STATUS_OK;
}

static bool is_numeric(const Entry *entry)
{
    return entry->key->kind > VALUE_NUMBERS || !strcmp(entry->name, "viscosity") ||
           !strcmp(entry->name, "frequencies");
}

static bool is_physical(const Section *section)
{
    return strcmp(section->kind, "design") != 0 && strcmp(section->kind, "optimize") != 0;
}

/* Checks a named constant, and marks the entries that use it. */
static Status mark_uses(Document *document, const Section *design, Error *error)
{
    const Entry *values = section_entry(design, "values");
    double value;
    int uses = 0, unused;
    if (text_choose(document->pool, design->name, "x|y|z|t|u|pi", &unused, error) == STATUS_OK)
        return FAIL(error, "%s: expressions already have a '%s'; give the design another name",
                    design->location, design->name);
    if (!values)
        return FAIL(error, "%s: a number needs a 'key', as flow.alpha, or else its 'values'",
                    design->location);
    if (formula_number(values->text, &value, error) != STATUS_OK)
        return FAIL_AT(error, "%s: values", values->location);
    for (Section *section = document->sections; section < document->sections + document->count;
         section++) {
        if (!is_physical(section))
            continue;
        for (int k = 0; k < section->count; k++) {
            Entry *entry = &section->entries[k];
            if (entry->is_default ||
                !text_substitute(document->pool, entry->text, design->name, value) ||
                !is_numeric(entry))
                continue;
            if (entry->key->kind == VALUE_COUNT)
                return FAIL(error, "%s: %s is a count, and cannot follow the design '%s'",
                            entry->location, entry->name, design->name);
            entry->uses_parameters = true;
            uses++;
        }
    }
    return uses ? STATUS_OK
                : FAIL(error,
                       "%s: no expression of the case uses '%s'; write it in one, or give the "
                       "design a 'key'",
                       design->location, design->name);
}

/* The value of a design with a key is kept in that key alone. The design's `values` replace the
 * key's value, unless only the key comes from -s. */
static Status resolve_key(Document *document, int index, Error *error)
{
    Entry key = *section_entry(&document->sections[index], "key");
    const Entry *values = section_entry(&document->sections[index], "values"),
                *target = document_entry(document, key.text);
    bool is_absent = !target && !values;
    if (!target || (values && (values->is_set || !target->is_set))) {
        const char *setting =
            pool_format(document->pool, "%s=%s", key.text, values ? values->text : "0");
        if (strchr(key.text, '=') || document_set(document, setting, error) != STATUS_OK)
            return FAIL(error, "%s: key must name a key of the case, as flow.alpha does",
                        key.location);
        ((Entry *)document_entry(document, key.text))->location = key.location;
        TRY(keys_identify(document, error));
    }
    section_remove(&document->sections[index], "values");
    target = document_entry(document, key.text);
    if (is_absent && target->key->kind != VALUE_NUMBER)
        return FAIL(error, "%s: the case has no %s; give it there, or give the design its 'values'",
                    key.location, key.text);
    if (!is_numeric(target) || target->key->kind == VALUE_COUNT ||
        !is_physical(&(Section){.kind = target->key->sections}))
        return FAIL(error, "%s: %s is no number that can vary smoothly; choose another key",
                    key.location, key.text);
    if (entry_numbers(document->pool, target, &(int){0}, &(double *){0}, error) != STATUS_OK)
        return FAIL(error,
                    "%s: %s is not a plain number; remove 'key', give the design its 'values', and "
                    "write its name, %s, in that expression",
                    key.location, key.text, document->sections[index].name);
    return STATUS_OK;
}

const Entry *design_values_entry(const Document *document, const Section *design)
{
    const Entry *key = section_entry(design, "key");
    return key ? document_entry(document, key->text) : section_entry(design, "values");
}

static Status add_parameters(Pool *pool, Document *document, const Section *design,
                             Parameters *parameters, Error *error)
{
    Entry *entry = (Entry *)design_values_entry(document, design);
    const char *name = section_entry(design, "key") ? "" : design->name;
    int count;
    double *values;
    TRY(entry_numbers(pool, entry, &count, &values, error));
    entry->is_parameter = true;
    entry->first_parameter = parameters->count;
    for (int k = 0; k < count; k++) {
        int index = parameters->count;
        *APPEND(pool, parameters->names, index) = name;
        *APPEND(pool, parameters->values, parameters->count) = values[k];
    }
    return STATUS_OK;
}

Status parameters_read(Pool *pool, Document *document, Parameters *parameters, Error *error)
{
    *parameters = (Parameters){0};
    for (int has_key = 1; has_key >= 0; has_key--)
        for (int k = 0; k < document->count; k++) {
            const Section *section = &document->sections[k];
            DesignType type;
            if (strcmp(section->kind, "design") != 0)
                continue;
            TRY(design_read_type(section, &type, error));
            if (type != DESIGN_NUMBER || (section_entry(section, "key") != NULL) != has_key)
                continue;
            TRY(has_key ? resolve_key(document, k, error) : mark_uses(document, section, error));
            /* A new key may have moved the sections. */
            TRY(add_parameters(pool, document, &document->sections[k], parameters, error));
        }
    return STATUS_OK;
}

Status parameters_check_real_fluid(const Document *document, Error *error)
{
    const Section *fluid = document_section(document, "fluid");
    for (const Entry *entry = fluid->entries; entry < fluid->entries + fluid->count; entry++) {
        if (entry->is_parameter || entry->uses_parameters)
            return FAIL(error,
                        "%s: a real fluid's %s cannot be a design's number; remove that design",
                        entry->location, entry->name);
    }
    return STATUS_OK;
}

Status case_current_text(Pool *pool, const Case *setup, const char **text, Error *error)
{
    *text = setup->text;
    if (!setup->is_varied)
        return STATUS_OK;
    Document document;
    const double *values = shaping_values(pool, setup);
    TRY(document_parse(pool, "its case", setup->text, &document, error));
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        TRY(document_set(&document,
                         pool_format(pool, "design.%s.values=%s", d->name,
                                     text_numbers(pool, d->count, &values[d->first])),
                         error));
    TRY(keys_identify(&document, error));
    TRY(parameters_read(pool, &document, &(Parameters){0},
                        error)); /* moves values into their keys */
    *text = document_text(&document);
    return STATUS_OK;
}
