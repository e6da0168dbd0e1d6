/* Parsing an objective. Each term of the expression, such as mean(cd), is read and replaced by a
 * name, and the formula parser reads the rest. */
#include "objective.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const double TRAILING_EDGE =
    0.98; /* the fraction of the chord at which its thickness is taken */

typedef Status TermReader(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                          Error *error);

static Status read_mean(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                        Error *error)
{
    return quantity_parse(pool, setup, text_trim(arguments), &term->quantity, error);
}

static Status read_harmonic(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                            Error *error)
{
    char **parts;
    int count = text_split(pool, arguments, ',', &parts);
    double frequency;
    if (count < 2)
        return FAIL(error, "it takes a quantity and a frequency, as in amplitude(cl, 0.2)");
    /* Cut off the last argument, which may have commas of its own. */
    char *last = strrchr(arguments, ',');
    while (strcmp(text_trim(pool_format(pool, "%s", last + 1)), parts[count - 1]) != 0)
        last = memrchr(arguments, ',', (size_t)(last - arguments));
    *last = '\0';
    TRY(read_mean(pool, setup, arguments, term, error));
    const char *text = parts[count - 1];
    for (const Variable *v = setup->variables; v < setup->variables + setup->variable_count; v++) {
        const char *numbered = text_substitute(pool, text, v->name, v->value);
        text = numbered ? numbered : text;
    }
    TRY(formula_number(text, &frequency, error));
    if (frequency == 0 && term->kind == TERM_AMPLITUDE) {
        term->kind = TERM_MEAN;
        return STATUS_OK;
    }
    Frequencies set = quantity_time_grid(pool, &term->quantity, setup->time_grid)->set;
    const char *owner = setup->time_grid->parts ? term->quantity.text : "the solution";
    term->index = 1 + frequencies_find(set, frequency);
    if (term->index)
        return STATUS_OK;
    if (!set.count)
        return FAIL(error,
                    "%.100s is steady, and lacks the frequency %g; use mean(), or solve with "
                    "it in [time]",
                    owner, frequency);
    return FAIL(error,
                "%.100s lacks the frequency %g, and has %.300s; choose one of those, or "
                "solve with it in [time]",
                owner, frequency, frequencies_text(pool, set, 6));
}

static Status read_area(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                        Error *error)
{
    bool is_volume = tolower((unsigned char)*term->text) == 'v';
    if (is_volume != (setup->baseline->dim == 3))
        return FAIL(error, "a body of a %dD mesh encloses %s; write that", setup->baseline->dim,
                    is_volume ? "an area" : "a volume");
    return geometric_volume_new(pool, setup, text_trim(arguments), &term->geometric, error);
}

static Status read_thickness(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                             Error *error)
{
    return geometric_thickness_new(pool, setup, arguments, 0, &term->geometric, error);
}

static Status read_trailing_edge(Pool *pool, const Case *setup, char *arguments,
                                 ObjectiveTerm *term, Error *error)
{
    return geometric_thickness_new(pool, setup, arguments, TRAILING_EDGE, &term->geometric, error);
}

static Status read_quality(Pool *pool, const Case *setup, char *arguments, ObjectiveTerm *term,
                           Error *error)
{
    term->geometric = geometric_quality_new(pool, setup);
    return *text_trim(arguments) ? FAIL(error, "it is that of the whole mesh; write quality()")
                                 : STATUS_OK;
}

typedef struct {
    const char *name, *arguments, *help;
    ObjectiveTermKind kind;
    TermReader *read;
} TermFunction;

// clang-format off
static const TermFunction functions[] = {
    {"mean", "QUANTITY", "over time; post --help lists the quantities", TERM_MEAN, read_mean},
    {"amplitude", "QUANTITY,FREQUENCY", "as in post spectrum", TERM_AMPLITUDE, read_harmonic},
    {"phase", "QUANTITY,FREQUENCY", "likewise, in degrees", TERM_PHASE, read_harmonic},
    {"area", "GROUP", "that a boundary encloses, in 2D", TERM_GEOMETRIC, read_area},
    {"volume", "GROUP", "the same in 3D", TERM_GEOMETRIC, read_area},
    {"thickness", "GROUP[,FRACTION]", "the largest, or at a fraction of the chord; in 3D add z=LEVEL", TERM_GEOMETRIC, read_thickness},
    {"trailing_edge_thickness", "GROUP", "that at 0.98", TERM_GEOMETRIC, read_trailing_edge},
    {"quality", "", "of the mesh: 1 as it was, and 0 where it folds or a body's sides meet", TERM_GEOMETRIC, read_quality},
};
// clang-format on

void objective_describe(FILE *stream)
{
    fputs("An objective is an expression of the design variables and of these:\n", stream);
    for (const TermFunction *f = functions; f < functions + LENGTH(functions); f++)
        fprintf(stream, "  %s(%s)%*s %s\n", f->name, f->arguments,
                29 - (int)strlen(f->name) - (int)strlen(f->arguments), "", f->help);
}

/* Returns the parenthesis that closes the one at `open`, or null. */
static const char *find_closing(const char *open)
{
    for (int depth = 0; *open; open++)
        if (!(depth += (*open == '(') - (*open == ')')))
            return open;
    return NULL;
}

static bool find_variable(Pool *pool, const Case *setup, const char *start, size_t length,
                          ObjectiveTerm *term)
{
    if (start[length] == '.')
        length += 1 + strspn(start + length + 1, "0123456789");
    *term = (ObjectiveTerm){.text = pool_format(pool, "%.*s", (int)length, start),
                            .kind = TERM_VARIABLE};
    while (term->index < setup->variable_count &&
           strcasecmp(setup->variables[term->index].name, term->text) != 0)
        term->index++;
    return term->index < setup->variable_count;
}

/* Reads the term that starts with a name of this length. The term gets no text if the name
 * belongs to the formula parser, as sqrt and pi do. */
static Status read_term(Pool *pool, const Case *setup, const char *start, size_t length,
                        ObjectiveTerm *term, Error *error)
{
    const char *name = pool_format(pool, "%.*s", (int)length, start);
    const char *open = start + length + strspn(start + length, " ");
    NameSearch search = {.wanted = name};
    if (*open != '(' && strcasecmp(name, "pi") != 0)
        return find_variable(pool, setup, start, length, term)
                   ? STATUS_OK
                   : FAIL(error,
                          "'%.100s' is no design variable; a quantity stands in mean() or "
                          "amplitude(), as in mean(cd)",
                          term->text);
    for (const TermFunction *f = functions; f < functions + LENGTH(functions); f++) {
        if (!name_search_offer(&search, f->name))
            continue;
        const char *close = find_closing(open);
        if (!close)
            return FAIL(error, "%s( lacks its )", name);
        if (f->kind == TERM_GEOMETRIC && setup->mesh->dim == 0)
            return FAIL(error, "an ode has no %s; remove it", f->name);
        *term = (ObjectiveTerm){.text = pool_format(pool, "%.*s", (int)(close + 1 - start), start),
                                .kind = f->kind};
        return f->read(pool, setup, pool_format(pool, "%.*s", (int)(close - open - 1), open + 1),
                       term, error);
    }
    *term = (ObjectiveTerm){0};
    Formula *unused;
    if (*open != '(' ||
        formula_parse_terms(pool, pool_format(pool, "%s(1)", name), 0, &unused, error) == STATUS_OK)
        return STATUS_OK;
    return name_search_fail(&search, "function", error);
}

static int add_term(Pool *pool, Objective *objective, ObjectiveTerm term)
{
    for (int k = 0; k < objective->count; k++)
        if (!strcmp(objective->terms[k].text, term.text))
            return k;
    *APPEND(pool, objective->terms, objective->count) = term;
    return objective->count - 1;
}

static Status parse(Pool *pool, const Case *setup, Objective *objective, Error *error)
{
    const char *text = objective->text;
    char *rewritten = NEW(pool, char, 16 * strlen(text) + 1), *end = rewritten;
    for (const char *c = text; *c;) {
        size_t length = text_name_length(c);
        bool is_exponent = c > text && (isdigit((unsigned char)c[-1]) || c[-1] == '.');
        ObjectiveTerm term = {0};
        if (length && !is_exponent)
            TRY(read_term(pool, setup, c, length, &term, error));
        if (term.text) {
            end += sprintf(end, "term%d ", add_term(pool, objective, term));
            c += strlen(term.text);
        } else {
            length = length ? length : 1;
            end = mempcpy(end, c, length);
            c += length;
        }
    }
    if (!objective->count)
        return FAIL(error, "it depends on nothing; write one such as mean(cd)");
    return formula_parse_terms(pool, rewritten, objective->count, &objective->formula, error);
}

Status objective_parse(Pool *pool, const Case *setup, const char *text, Objective *objective,
                       Error *error)
{
    char *plain = text_trim(text_normalize(pool_format(pool, "%s", text)));
    /* The text heads a column of a table, so it may have no white space but spaces. */
    for (char *c = plain; *c; c++)
        if (isspace((unsigned char)*c))
            *c = ' ';
    *objective = (Objective){.text = plain};
    if (formula_check_size(plain, error) != STATUS_OK ||
        parse(pool, setup, objective, error) != STATUS_OK)
        return FAIL_AT(error, "%.100s", plain);
    return STATUS_OK;
}
