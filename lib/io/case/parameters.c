/* Designs of type number. One is a key of the case, or else a name that expressions may use. */
#include "io/case/sections.h"

#include <string.h>

static bool is_numeric(const Entry *entry)
{
    return entry->key->kind > VALUE_NUMBERS || !strcmp(entry->name, "viscosity") ||
           !strcmp(entry->name, "frequencies");
}

static bool is_physical(const Section *section)
{
    return strcmp(section->kind, "design") != 0 && strcmp(section->kind, "optimize") != 0;
}

static Status apply_name(Document *document, const Section *design, Error *error)
{
    const Entry *values = section_entry(design, "values");
    double value;
    int uses = 0, unused;
    if (text_choose(document->pool, design->name, "x|y|z|t|u|pi", &unused, error) == STATUS_OK)
        return FAIL(error, "%s: expressions already have a '%s'; give the design another name",
                    design->place, design->name);
    if (!values)
        return FAIL(error, "%s: a number needs a 'key', as flow.alpha, or else its 'values'",
                    design->place);
    if (formula_number(values->text, &value, error) != STATUS_OK)
        return FAIL_AT(error, "%s: values", values->place);
    for (Section *section = document->sections; section < document->sections + document->count;
         section++)
        for (int k = 0; k < section->count && is_physical(section); k++) {
            Entry *entry = &section->entries[k];
            const char *text = text_substitute(document->pool, entry->text, design->name, value);
            if (!text || !is_numeric(entry))
                continue;
            if (entry->key->kind == VALUE_COUNT)
                return FAIL(error, "%s: %s is a count, and cannot follow the design '%s'",
                            entry->place, entry->name, design->name);
            entry->written = entry->written ? entry->written : entry->text;
            entry->text = text;
            uses++;
        }
    return uses ? STATUS_OK
                : FAIL(error,
                       "%s: no expression of the case uses '%s'; write it in one, or give the "
                       "design a 'key'",
                       design->place, design->name);
}

/* The value is kept in the key alone. `values` replaces it, unless only the key comes from -s. */
static Status apply_key(Document *document, int index, Error *error)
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
                        key.place);
        ((Entry *)document_entry(document, key.text))->place = key.place;
        TRY(keys_identify(document, error));
    }
    section_remove(&document->sections[index], "values");
    target = document_entry(document, key.text);
    if (is_absent && target->key->kind != VALUE_NUMBER)
        return FAIL(error, "%s: the case has no %s; give it there, or give the design its 'values'",
                    key.place, key.text);
    if (!is_numeric(target) || target->key->kind == VALUE_COUNT ||
        !is_physical(&(Section){.kind = target->key->sections}))
        return FAIL(error, "%s: %s is no number that can vary smoothly; choose another key",
                    key.place, key.text);
    if (entry_numbers(document->pool, target, &(int){0}, &(double *){0}, error) != STATUS_OK)
        return FAIL(error,
                    "%s: %s is not a plain number; remove 'key', give the design its 'values', and "
                    "write its name, %s, in that expression",
                    key.place, key.text, document->sections[index].name);
    return STATUS_OK;
}

const Entry *numbers_entry(const Document *document, const Section *design)
{
    const Entry *key = section_entry(design, "key");
    return key ? document_entry(document, key->text) : section_entry(design, "values");
}

/* Keys come first, so that one which holds a name is refused. */
Status numbers_apply(Document *document, Error *error)
{
    for (int has_key = 1; has_key >= 0; has_key--)
        for (int k = 0; k < document->count; k++) {
            const Section *section = &document->sections[k];
            DesignType type;
            if (strcmp(section->kind, "design") != 0)
                continue;
            TRY(design_read_type(section, &type, error));
            if (type == DESIGN_NUMBER && (section_entry(section, "key") != NULL) == has_key)
                TRY(has_key ? apply_key(document, k, error) : apply_name(document, section, error));
        }
    return STATUS_OK;
}

Status numbers_check_fluid(const Document *document, const Case *setup, Error *error)
{
    const Section *fluid = document_section(document, "fluid");
    for (int k = 0; k < fluid->count && setup->physics.fluid.substance; k++) {
        const Entry *entry = &fluid->entries[k];
        bool varies = entry->written;
        for (int s = 0; s < document->count; s++)
            varies |= numbers_entry(document, &document->sections[s]) == entry;
        if (varies)
            return FAIL(error,
                        "%s: a real fluid's %s cannot be a design's number; remove that design",
                        entry->place, entry->name);
    }
    return STATUS_OK;
}
