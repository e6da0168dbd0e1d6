/* The [design] sections and their variables, and the [optimize] section. */
#include "case/parts.h"

#include "case/shaping.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_CONTROL_POINTS = 100, USUAL_EVALUATIONS = 100, MAX_EVALUATIONS = 100000 };
static const double USUAL_TOLERANCE = 1e-5;

static const char TYPE_NAMES[] = "hicks-henne|ffd|number";

Status design_read_type(const Section *section, DesignType *type, Error *error)
{
    static const char *const own_keys[] = {[DESIGN_BUMPS] = "boundary count",
                                           [DESIGN_BOX] = "boundary count box angle move",
                                           [DESIGN_NUMBER] = "key"};
    const Entry *entry = section_entry(section, "type");
    int choice;
    if (!entry)
        return FAIL(error, "%s: this design needs a 'type': hicks-henne, ffd or number",
                    section->place);
    TRY(section_choice(section, "type", TYPE_NAMES, &choice, error));
    *type = (DesignType)choice;
    for (const Entry *other = section->entries; other < section->entries + section->count; other++)
        if (!strstr("type values lower upper", other->name) &&
            !strstr(own_keys[choice], other->name))
            return FAIL(error,
                        "%s: a design of type %s takes no '%s'; remove it, or change the type",
                        other->place, entry->text, other->name);
    return STATUS_OK;
}

/* Up to `length` whole numbers. Those that are left out stay as they are. */
static Status read_counts(const Entry *entry, int length, int least, int most, int counts[],
                          Error *error)
{
    SCRATCH_POOL(scratch);
    int count;
    double *numbers;
    TRY(entry_numbers(scratch, entry, &count, &numbers, error));
    if (count > length)
        return FAIL(error, "%s: count takes at most %d number%s here", entry->place, length,
                    length > 1 ? "s" : "");
    for (int k = 0; k < count; k++) {
        if (numbers[k] < least || numbers[k] > most || numbers[k] != floor(numbers[k]))
            return FAIL(error, "%s: count must be a whole number from %d to %d, not %g",
                        entry->place, least, most, numbers[k]);
        counts[k] = (int)numbers[k];
    }
    return STATUS_OK;
}

static Status read_box(const Section *section, int dim, FormBox *box, Error *error)
{
    SCRATCH_POOL(scratch);
    const Entry *ends = section_entry(section, "box"), *move = section_entry(section, "move");
    *box = (FormBox){section_number(section, "angle", 0), ends != NULL, .points = {2, 2, 2}};
    TRY(read_counts(section_entry(section, "count"), dim, 1, MAX_CONTROL_POINTS, box->points,
                    error));
    char **axes;
    for (int k = text_split(scratch, move ? move->text : "y", ',', &axes), axis; k--;) {
        if (text_choose(scratch, axes[k], dim == 2 ? "x|y" : "x|y|z", &axis, error) != STATUS_OK)
            return FAIL_AT(error, "%s: move", (move ? move->place : section->place));
        box->moves[axis] = true;
    }
    if (!ends)
        return STATUS_OK;
    int count;
    double *numbers;
    TRY(entry_numbers(scratch, ends, &count, &numbers, error));
    bool rise = count == 2 * dim;
    for (int d = 0; rise && d < dim; d++) {
        memcpy(box->ends[d], &numbers[2 * d], sizeof box->ends[d]);
        rise = numbers[2 * d] < numbers[2 * d + 1];
    }
    return rise ? STATUS_OK
                : FAIL(error,
                       "%s: box takes %d numbers: the lower and the upper end along x, then along "
                       "y%s",
                       ends->place, 2 * dim, dim == 3 ? " and z" : "");
}

static Status read_form(Pool *pool, const Section *section, DesignType type, const Case *setup,
                        Form *form, Error *error)
{
    const Entry *boundary = section_entry(section, "boundary"),
                *count = section_entry(section, "count");
    Body body;
    FormBox box;
    int bumps = 0;
    if (!boundary || !count)
        return FAIL(error, "%s: this design needs its '%s'", section->place,
                    boundary ? "count" : "boundary");
    if (shaping_find_body(pool, setup, boundary->text, &body, error) != STATUS_OK)
        return FAIL_AT(error, "%s", boundary->place);
    TRY(type == DESIGN_BOX ? read_box(section, setup->baseline->dim, &box, error)
                           : read_counts(count, 1, 1, MAX_VARIABLES, &bumps, error));
    *form = form_new(pool, body);
    Status status = type == DESIGN_BOX ? form_box(pool, box, form, error)
                                       : form_bumps(pool, bumps, form, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", section->place);
}

/* A number for each variable, from as many or from one. */
static Status read_list(Pool *pool, const Entry *entry, const Design *design, double otherwise,
                        double **list, Error *error)
{
    int count = 1, wanted = design->count;
    double *numbers = &otherwise;
    if (entry)
        TRY(entry_numbers(pool, entry, &count, &numbers, error));
    if (entry && count != 1 && count != wanted)
        return FAIL(error,
                    "%s: %s has %d numbers, and the design has %d variable%s%s; give one for each, "
                    "or one for all",
                    entry->place, entry->name, count, wanted, wanted > 1 ? "s" : "",
                    design->form && design->form->is_cut
                        ? ", since control points stay where its box cuts the boundary"
                        : "");
    *list = NEW(pool, double, wanted);
    for (int k = 0; k < wanted; k++)
        (*list)[k] = numbers[k % count];
    return STATUS_OK;
}

static Status add_variables(Pool *pool, const Section *section, const Entry *entry,
                            const Design *design, Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    double *values, *lower, *upper;
    TRY(read_list(scratch, entry, design, 0, &values, error));
    TRY(read_list(scratch, section_entry(section, "lower"), design, -INFINITY, &lower, error));
    TRY(read_list(scratch, section_entry(section, "upper"), design, INFINITY, &upper, error));
    for (int k = 0; k < design->count; k++) {
        const char *name = design->form || design->count > 1
                               ? pool_format(pool, "%s.%d", design->name, k + 1)
                               : design->name;
        if (lower[k] > upper[k])
            return FAIL(error, "%s: the lower bound of %s is above its upper one", section->place,
                        name);
        *APPEND(pool, setup->variables, setup->variable_count) =
            (Variable){name, values[k], lower[k], upper[k], design};
    }
    return setup->variable_count <= MAX_VARIABLES
               ? STATUS_OK
               : FAIL(error, "%s: the case has over %d variables; take fewer", section->place,
                      MAX_VARIABLES);
}

static Status check_distinct(const Document *document, const Section *section, Error *error)
{
    const Entry *own = numbers_entry(document, section);
    for (const Section *other = document->sections; other < section; other++)
        if (!strcmp(other->kind, "design") && (!strcasecmp(other->name, section->name) ||
                                               (own && numbers_entry(document, other) == own)))
            return FAIL(error, "%s: this design has the name or the key of the one at %s; keep one",
                        section->place, other->place);
    return STATUS_OK;
}

static Status read_design(Pool *pool, const Document *document, const Section *section, Case *setup,
                          Error *error)
{
    DesignType type;
    const Entry *values = numbers_entry(document, section);
    Design *design = &setup->designs[setup->design_count++];
    *design = (Design){section->name, section->place,
                       .key = section_entry(section, "key") ? values->name : "",
                       .first = setup->variable_count};
    TRY(design_read_type(section, &type, error));
    TRY(check_distinct(document, section, error));
    if (type == DESIGN_NUMBER) {
        TRY(entry_numbers(pool, values, &design->count, &(double *){0}, error));
    } else {
        Form *form = NEW(pool, Form, 1);
        TRY(read_form(pool, section, type, setup, form, error));
        design->form = form;
        design->count = form->count;
    }
    return add_variables(pool, section, values, design, setup, error);
}

Status designs_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    setup->designs = NEW(pool, Design, document->count);
    for (int k = 0; k < document->count; k++)
        if (!strcmp(document->sections[k].kind, "design"))
            TRY(read_design(pool, document, &document->sections[k], setup, error));
    TRY(numbers_check_fluid(document, setup, error));

    const Section *section = document_section(document, "optimize");
    const Entry *most = section_entry(section, "maximize");
    setup->goal = (Goal){most ? most : section_entry(section, "minimize"),
                         section_entry(section, "constraints"), most != NULL, USUAL_EVALUATIONS,
                         section_number(section, "tolerance", USUAL_TOLERANCE)};
    return section_count(section, "evaluations", 1, MAX_EVALUATIONS, &setup->goal.evaluations,
                         error);
}
