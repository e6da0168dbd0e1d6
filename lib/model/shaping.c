/* Applying designs. */
#include "model/shaping.h"

#include "base/report.h"
#include "base/vec3.h"
#include "io/case/read.h"
#include "mesh/validity.h"

#include <string.h>
#include <strings.h>

double *shaping_values(Pool *pool, const Case *setup)
{
    double *values = NEW(pool, double, setup->variable_count + 1);
    for (int v = 0; v < setup->variable_count; v++)
        values[v] = setup->variables[v].value;
    return values;
}

static bool changes_shape(const Design *design, const double values[])
{
    for (int k = 0; k < design->count && design->basis; k++)
        if (values[design->first + k] != 0)
            return true;
    return false;
}

/* The first that does, or null. */
static const Design *find_shaping(const Case *setup, const double values[])
{
    for (int d = 0; d < setup->design_count; d++)
        if (changes_shape(&setup->designs[d], values))
            return &setup->designs[d];
    return NULL;
}

Status shaping_find_body(Pool *pool, const Case *setup, const char *names, Body *body, Error *error)
{
    Group faces;
    TRY(mesh_unite_boundaries(pool, setup->baseline, names, &faces, error));
    for (int k = 0; k < faces.count; k++)
        if (!setup->face_boundaries[faces.members[k]])
            return FAIL(
                error, "'%s' is periodic or an interface, and has no shape of its own; name a wall",
                names);
    *body = body_new(pool, setup->baseline, faces, setup->pair_count, setup->pairs);
    return STATUS_OK;
}

Body shaping_body(Pool *pool, const Case *setup)
{
    SCRATCH_POOL(scratch);
    bool *is_shaped = NEW(scratch, bool, setup->baseline->face_count);
    Group faces = {0};
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        for (int k = 0; d->basis && k < d->basis->body.faces.count; k++)
            is_shaped[d->basis->body.faces.members[k]] = true;
    for (int f = 0; f < setup->baseline->face_count; f++)
        if (is_shaped[f] || (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_wall))
            *APPEND(pool, faces.members, faces.count) = f;
    return body_new(pool, setup->baseline, faces, setup->pair_count, setup->pairs);
}

Status shaping_mesh(Pool *pool, const Case *setup, const Elasticity *elasticity,
                    const double values[], const Mesh **mesh, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *baseline = *mesh = setup->baseline;
    if (!find_shaping(setup, values))
        return STATUS_OK;
    double(*nodes)[3] = pool_allocate(pool, (size_t)baseline->node_count, sizeof *nodes);
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        if (d->basis)
            design_basis_displace(d->basis, &values[d->first], nodes);
    TRY(elasticity_extend(elasticity, nodes, error));
    for (int n = 0; n < baseline->node_count; n++)
        vec3_add(nodes[n], 1, baseline->nodes[n]);
    *mesh = mesh_with_nodes(pool, baseline, nodes);
    Body body = shaping_body(scratch, setup);
    TRY(body_check_sides(&body, *mesh, error));
    if (mesh_check_elements(baseline, nodes, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL_AT(error, "the mesh folds");
}

void shaping_reverse(const Case *setup, const Elasticity *elasticity, const Mesh *shaped,
                     const double reactions[][3], double gradient[])
{
    SCRATCH_POOL(scratch);
    double(*nodes)[3] =
        pool_copy(scratch, reactions, (size_t)setup->baseline->node_count, sizeof *nodes);
    elasticity_confine(elasticity, shaped, nodes);
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        if (d->basis)
            design_basis_reverse(d->basis, nodes, &gradient[d->first]);
}

Status shaping_apply(Pool *pool, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    const double *values = shaping_values(scratch, setup);
    const Design *first = find_shaping(setup, values);
    Elasticity *elasticity;
    if (!first)
        return STATUS_OK;
    TRY(shaping_elasticity(scratch, setup, &elasticity, error));
    if (shaping_mesh(pool, setup, elasticity, values, &setup->mesh, error) == STATUS_OK)
        return STATUS_OK;
    Error cause = *error;
    return FAIL(error, "%s: %s; give the design smaller values", first->place, cause.message);
}

static Status set_key(Document *document, const char *design, const char *key, const char *text,
                      Error *error)
{
    return document_set(document, pool_format(document->pool, "design.%s.%s=%s", design, key, text),
                        error);
}

Status shaping_vary(Pool *pool, const Case *setup, const double values[], const Mesh *mesh,
                    Case **result, Error *error)
{
    Document *document = NEW(pool, Document, 1);
    TRY(document_parse(pool, "its case", setup->text, document, error));
    for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
        TRY(set_key(document, d->name, "values", text_numbers(pool, d->count, &values[d->first]),
                    error));
    RestartContext known = case_restart_context(pool, setup, true);
    known.is_shaped = true;
    return case_build(pool, document, mesh, known, result, error);
}

/* Whether the second has each key of the first that decides what a variable does. */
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
                    own->place, old->name);
    bool is_new = !own;
    for (const Entry *entry = old->entries; entry < old->entries + old->count; entry++)
        if (is_new || !strcmp(entry->name, "values"))
            TRY(set_key(document, old->name, entry->name, entry->text, error));
    report_note("the shape is the input's; -s design.%s.values=0 goes back to the mesh file's",
                old->name);
    return STATUS_OK;
}

Status shaping_inherit(Document *document, const Case *earlier, Error *error)
{
    SCRATCH_POOL(scratch);
    const double *values = shaping_values(scratch, earlier);
    Document old;
    TRY(document_parse(scratch, "its case", earlier->text, &old, error));
    for (const Design *d = earlier->designs; d < earlier->designs + earlier->design_count; d++)
        if (changes_shape(d, values))
            TRY(inherit_shape(document, document_named_section(&old, "design", d->name), error));
    return STATUS_OK;
}
