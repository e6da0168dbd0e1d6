/* Reading the bases of shapes, the design variables with their bounds, and the goal. */
#include "io/case/designs.h"

#include "io/case/keys.h"
#include "io/case/parameters.h"
#include "model/rows.h"
#include "model/shaping.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_CONTROL_POINTS = 100, DEFAULT_EVALUATIONS = 100, MAX_EVALUATIONS = 100000 };
static const double DEFAULT_TOLERANCE = 1e-5;

/* Reads up to `length` whole numbers. The counts that are left out stay as they are. */
static Status read_counts(const Entry *entry, int length, int least, int most, int counts[],
                          Error *error)
{
    SCRATCH_POOL(scratch);
    int count;
    double *numbers;
    TRY(entry_numbers(scratch, entry, &count, &numbers, error));
    if (count > length)
        return FAIL(error, "%s: count takes at most %d number%s here", entry->location, length,
                    length > 1 ? "s" : "");
    for (int k = 0; k < count; k++) {
        if (numbers[k] < least || numbers[k] > most || numbers[k] != floor(numbers[k]))
            return FAIL(error, "%s: count must be a whole number from %d to %d, not %g",
                        entry->location, least, most, numbers[k]);
        counts[k] = (int)numbers[k];
    }
    return STATUS_OK;
}

/* The names in `move` say whether the box lies in passage coordinates, or along x, y and z. */
static Status read_moves(const Section *section, int dim, FreeFormBox *box, Error *error)
{
    SCRATCH_POOL(scratch);
    const Entry *move = section_entry(section, "move");
    const char *location = move ? move->location : section->location;
    bool is_annular = box->coordinates.axis.is_rotational, uses[2] = {false};
    char **axes;
    int count =
        text_split(scratch, move ? move->text : design_axis_name(is_annular, 1), ',', &axes);
    for (int k = count - 1; k >= 0; k--) {
        int axis;
        if (text_choose(scratch, axes[k],
                        dim == 2 ? "x|y|meridional|theta" : "x|y|z|meridional|theta|span", &axis,
                        error) != STATUS_OK)
            return FAIL_AT(error, "%s: move", location);
        box->moves[axis % dim] = uses[axis / dim] = true;
    }
    if (uses[1] && !is_annular)
        return FAIL(error, "%s: this boundary lies in no passage round an axis; move along x, y%s",
                    location, dim == 3 ? " or z" : "");
    if (uses[0] && uses[1])
        return FAIL(error,
                    "%s: a box moves along x, y and z, or along meridional, theta and span; make "
                    "this two designs",
                    location);
    if (uses[1] && section_entry(section, "angle"))
        return FAIL(error, "%s: a box in a passage follows the blade by itself; remove angle",
                    section_entry(section, "angle")->location);
    box->coordinates = uses[1] ? box->coordinates : (PassageCoordinates){0};
    return STATUS_OK;
}

static Status read_ends(const Entry *ends, int dim, FreeFormBox *box, Error *error)
{
    SCRATCH_POOL(scratch);
    bool in_passage = box->coordinates.axis.is_rotational;
    int count, wanted = 2 * (dim - in_passage);
    double *numbers;
    TRY(entry_numbers(scratch, ends, &count, &numbers, error));
    bool is_ascending = count == wanted;
    for (int k = 0; is_ascending && k < wanted; k += 2) {
        memcpy(box->ends[in_passage ? k : k / 2], &numbers[k], sizeof *box->ends);
        is_ascending = numbers[k] < numbers[k + 1];
    }
    const char *axes[2][2] = {{"x, then along y", "x, then along y and z"},
                              {"the radius", "the meridian, then along the span"}};
    return is_ascending
               ? STATUS_OK
               : FAIL(error, "%s: box takes %d numbers: the lower and the upper end along %s",
                      ends->location, wanted, axes[in_passage][dim - 2]);
}

static Status read_box(Pool *pool, const Section *section, const Case *setup, const Group *faces,
                       FreeFormBox *box, Error *error)
{
    const Entry *ends = section_entry(section, "box");
    int dim = setup->baseline->dim;
    *box = (FreeFormBox){section_number(section, "angle", 0), ends != NULL, .points = {2, 2, 2},
                         .coordinates = shaping_passage_coordinates(pool, setup, faces)};
    TRY(read_counts(section_entry(section, "count"), dim, 1, MAX_CONTROL_POINTS, box->points,
                    error));
    TRY(read_moves(section, dim, box, error));
    for (int k = 0; k < faces->count && box->coordinates.axis.is_rotational; k++)
        if (case_face_row(setup, faces->members[k]) != case_face_row(setup, faces->members[0]))
            return FAIL(error, "%s: a box lies in the passage of one row; give each row a design",
                        section_entry(section, "boundary")->location);
    return ends ? read_ends(ends, dim, box, error) : STATUS_OK;
}

static Status read_basis(Pool *pool, const Section *section, DesignType type, const Case *setup,
                         DesignBasis *basis, Error *error)
{
    const Entry *boundary = section_entry(section, "boundary"),
                *count = section_entry(section, "count");
    Body body;
    FreeFormBox box;
    int bumps = 0;
    if (!boundary || !count)
        return FAIL(error, "%s: this design needs its '%s'", section->location,
                    boundary ? "count" : "boundary");
    if (shaping_find_body(pool, setup, boundary->text, &body, error) != STATUS_OK)
        return FAIL_AT(error, "%s", boundary->location);
    TRY(type == DESIGN_BOX ? read_box(pool, section, setup, &body.faces, &box, error)
                           : read_counts(count, 1, 1, MAX_VARIABLES, &bumps, error));
    *basis = design_basis_new(pool, body);
    Status status = type == DESIGN_BOX ? design_basis_free_form(pool, box, basis, error)
                                       : design_basis_hicks_henne(pool, bumps, basis, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", section->location);
}

/* Gives a number for each variable, from a list of as many numbers or of one. */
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
                    entry->location, entry->name, count, wanted, wanted > 1 ? "s" : "",
                    design->basis && design->basis->is_cut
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
        const char *name = design->basis || design->count > 1
                               ? pool_format(pool, "%s.%d", design->name, k + 1)
                               : design->name;
        if (lower[k] > upper[k])
            return FAIL(error, "%s: the lower bound of %s is above its upper one",
                        section->location, name);
        *APPEND(pool, setup->variables, setup->variable_count) =
            (Variable){.name = name,
                       .value = values[k],
                       .lower = lower[k],
                       .upper = upper[k],
                       .design = design,
                       .parameter = design->basis ? NONE : entry->first_parameter + k};
    }
    return setup->variable_count <= MAX_VARIABLES
               ? STATUS_OK
               : FAIL(error, "%s: the case has over %d variables; take fewer", section->location,
                      MAX_VARIABLES);
}

static Status check_distinct(const Document *document, const Section *section, Error *error)
{
    const Entry *own = design_values_entry(document, section);
    for (const Section *other = document->sections; other < section; other++)
        if (!strcmp(other->kind, "design") &&
            (!strcasecmp(other->name, section->name) ||
             (own && design_values_entry(document, other) == own)))
            return FAIL(error, "%s: this design has the name or the key of the one at %s; keep one",
                        section->location, other->location);
    return STATUS_OK;
}

static Status read_design(Pool *pool, const Document *document, const Section *section, Case *setup,
                          Error *error)
{
    DesignType type;
    const Entry *values = design_values_entry(document, section);
    if (section_entry(section, "key") && !values)
        return FAIL(error, "%s: the case no longer has this key; remove the design",
                    section_location(section, "key"));
    Design *design = &setup->designs[setup->design_count++];
    *design = (Design){section->name, section->location,
                       .key = section_entry(section, "key") ? values->name : "",
                       .first = setup->variable_count};
    TRY(design_read_type(section, &type, error));
    TRY(check_distinct(document, section, error));
    if (type == DESIGN_NUMBER) {
        TRY(entry_numbers(pool, values, &design->count, &(double *){0}, error));
    } else {
        DesignBasis *basis = NEW(pool, DesignBasis, 1);
        TRY(read_basis(pool, section, type, setup, basis, error));

        design->basis = basis;
        design->count = basis->count;
    }
    return add_variables(pool, section, values, design, setup, error);
}

Status designs_read(Pool *pool, const Document *document, Case *setup, Error *error)
{
    setup->designs = NEW(pool, Design, document->count);
    for (int k = 0; k < document->count; k++)
        if (!strcmp(document->sections[k].kind, "design"))
            TRY(read_design(pool, document, &document->sections[k], setup, error));
    TRY(shaping_release_walls(setup, error));

    const Section *section = document_section(document, "optimize");
    const Entry *maximize = section_entry(section, "maximize");
    const Entry *objective = maximize ? maximize : section_entry(section, "minimize");
    const Entry *constraints = section_entry(section, "constraints");
    setup->optimization =
        (OptimizationProblem){.objective = objective ? objective->text : NULL,
                              .constraints = constraints ? constraints->text : NULL,
                              .maximizes = maximize != NULL,
                              .evaluations = DEFAULT_EVALUATIONS,
                              .tolerance = section_number(section, "tolerance", DEFAULT_TOLERANCE)};
    return section_count(section, "evaluations", 1, MAX_EVALUATIONS,
                         &setup->optimization.evaluations, error);
}
