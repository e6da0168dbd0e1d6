/* Copying the [design] sections that shape an earlier case into a new case's document. */
#include "io/case/shape_inheritance.h"

#include "base/report.h"
#include "model/shaping.h"

#include <string.h>
#include <strings.h>

static Status set_key(Document *document, const char *design, const char *key, const char *text,
                      Error *error)
{
    return document_set(document, pool_format(document->pool, "design.%s.%s=%s", design, key, text),
                        error);
}

/* Whether `b` has the same value as `a` for each key of `a` that decides what a variable does. */
static bool has_definition(const Section *a, const Section *b)
{
    for (const Entry *entry = a->entries; entry < a->entries + a->count; entry++) {
        const Entry *other = section_entry(b, entry->name);
        if (!strstr("values lower upper", entry->name) &&
            (!other || strcasecmp(entry->text, other->text) != 0))
            return false;
    }
    return true;
}

static Status inherit_shape(Document *document, const Section *old, Error *error)
{
    const Section *own = document_named_section(document, "design", old->name);
    if (own && section_entry(own, "values"))
        return STATUS_OK;
    if (own && !(has_definition(old, own) && has_definition(own, old)))
        return FAIL(error,
                    "%s: the input has been shaped by another [design %s]; rename this one to add "
                    "to that shape, or give it values = 0 to drop that",
                    own->location, old->name);
    bool is_new = !own;
    for (const Entry *entry = old->entries; entry < old->entries + old->count; entry++)
        if (is_new || !strcmp(entry->name, "values"))
            TRY(set_key(document, old->name, entry->name, entry->text, error));
    report_note("the shape is the input's; -s design.%s.values=0 goes back to the mesh file's",
                old->name);
    return STATUS_OK;
}

Status document_inherit_shape(Document *document, const Case *earlier, Error *error)
{
    SCRATCH_POOL(scratch);
    const double *values = shaping_values(scratch, earlier);
    Document old;
    TRY(document_parse(scratch, "its case", earlier->text, &old, error));
    for (const Design *d = earlier->designs; d < earlier->designs + earlier->design_count; d++)
        if (design_changes_shape(d, values))
            TRY(inherit_shape(document, document_named_section(&old, "design", d->name), error));
    return STATUS_OK;
}
