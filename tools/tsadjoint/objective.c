/* Reading an objective's terms out of its expression, and evaluating them. */
#include "objective.h"

#include "base/report.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const double TRAILING_EDGE = 0.98; /* of the chord */

typedef Status Reader(Pool *pool, const Case *setup, char *arguments, Operand *term, Error *error);

static Status read_mean(Pool *pool, const Case *setup, char *arguments, Operand *term, Error *error)
{
    return quantity_parse(pool, setup, text_trim(arguments), &term->quantity, error);
}

static Status read_harmonic(Pool *pool, const Case *setup, char *arguments, Operand *term,
                            Error *error)
{
    char **parts;
    int count = text_split(pool, arguments, ',', &parts);
    double frequency;
    if (count < 2)
        return FAIL(error, "it takes a quantity and a frequency, as in amplitude(cl, 0.2)");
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

static Status read_area(Pool *pool, const Case *setup, char *arguments, Operand *term, Error *error)
{
    bool is_volume = tolower((unsigned char)*term->text) == 'v';
    if (is_volume != (setup->baseline->dim == 3))
        return FAIL(error, "a body of a %dD mesh encloses %s; write that", setup->baseline->dim,
                    is_volume ? "an area" : "a volume");
    return measure_enclosed(pool, setup, text_trim(arguments), &term->measure, error);
}

static Status read_thickness(Pool *pool, const Case *setup, char *arguments, Operand *term,
                             Error *error)
{
    return measure_thickness(pool, setup, arguments, 0, &term->measure, error);
}

static Status read_trailing_edge(Pool *pool, const Case *setup, char *arguments, Operand *term,
                                 Error *error)
{
    return measure_thickness(pool, setup, arguments, TRAILING_EDGE, &term->measure, error);
}

static Status read_quality(Pool *pool, const Case *setup, char *arguments, Operand *term,
                           Error *error)
{
    term->measure = measure_quality(pool, setup);
    return *text_trim(arguments) ? FAIL(error, "it is that of the whole mesh; write quality()")
                                 : STATUS_OK;
}

typedef struct {
    const char *name, *arguments, *help;
    OperandKind kind;
    Reader *read;
} Function;

// clang-format off
static const Function functions[] = {
    {"mean", "QUANTITY", "over time; post --help lists the quantities", TERM_MEAN, read_mean},
    {"amplitude", "QUANTITY,FREQUENCY", "as in post spectrum", TERM_AMPLITUDE, read_harmonic},
    {"phase", "QUANTITY,FREQUENCY", "likewise, in degrees", TERM_PHASE, read_harmonic},
    {"area", "GROUP", "that a boundary encloses, in 2D", TERM_MEASURE, read_area},
    {"volume", "GROUP", "the same in 3D", TERM_MEASURE, read_area},
    {"thickness", "GROUP[,SHARE]", "the largest, or at a share of the chord; in 3D add z=LEVEL", TERM_MEASURE, read_thickness},
    {"trailing_edge_thickness", "GROUP", "that at 0.98", TERM_MEASURE, read_trailing_edge},
    {"quality", "", "of the mesh: 1 as it was, and 0 where it folds or a body's sides meet", TERM_MEASURE, read_quality},
};
// clang-format on

void objective_describe(FILE *stream)
{
    fputs("An objective is an expression of the design variables and of these:\n", stream);
    for (const Function *f = functions; f < functions + LENGTH(functions); f++)
        fprintf(stream, "  %s(%s)%*s %s\n", f->name, f->arguments,
                29 - (int)strlen(f->name) - (int)strlen(f->arguments), "", f->help);
}

/* The ) that matches a (, or null. */
static const char *find_closing(const char *open)
{
    for (int depth = 0; *open; open++)
        if (!(depth += (*open == '(') - (*open == ')')))
            return open;
    return NULL;
}

static bool find_variable(Pool *pool, const Case *setup, const char *start, size_t length,
                          Operand *term)
{
    if (start[length] == '.')
        length += 1 + strspn(start + length + 1, "0123456789");
    *term = (Operand){pool_format(pool, "%.*s", (int)length, start), .kind = TERM_VARIABLE};
    while (term->index < setup->variable_count &&
           strcasecmp(setup->variables[term->index].name, term->text) != 0)
        term->index++;
    return term->index < setup->variable_count;
}

/* Reads what starts with a name of that length. The term gets no text if that is for the formula to
 * read, as sqrt and pi are. */
static Status read_term(Pool *pool, const Case *setup, const char *start, size_t length,
                        Operand *term, Error *error)
{
    const char *name = pool_format(pool, "%.*s", (int)length, start),
               *open = start + length + strspn(start + length, " ");
    Guess guess = {.wanted = name};
    if (*open != '(' && strcasecmp(name, "pi") != 0)
        return find_variable(pool, setup, start, length, term)
                   ? STATUS_OK
                   : FAIL(error,
                          "'%.100s' is no design variable; a quantity stands in mean() or "
                          "amplitude(), as in mean(cd)",
                          term->text);
    for (const Function *f = functions; f < functions + LENGTH(functions); f++) {
        if (!guess_offer(&guess, f->name))
            continue;
        const char *close = find_closing(open);
        if (!close)
            return FAIL(error, "%s( lacks its )", name);
        if (f->kind == TERM_MEASURE && setup->physics.equations->is_lumped)
            return FAIL(error, "an ode has no %s; remove it", f->name);
        *term =
            (Operand){pool_format(pool, "%.*s", (int)(close + 1 - start), start), .kind = f->kind};
        return f->read(pool, setup, pool_format(pool, "%.*s", (int)(close - open - 1), open + 1),
                       term, error);
    }
    *term = (Operand){0};
    Formula *unused;
    if (*open != '(' ||
        formula_parse_terms(pool, pool_format(pool, "%s(1)", name), 0, &unused, error) == STATUS_OK)
        return STATUS_OK;
    return guess_fail(&guess, "function", error);
}

static int add_term(Pool *pool, Objective *objective, Operand term)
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
        Operand term = {0};
        if (length && !is_exponent)
            TRY(read_term(pool, setup, c, length, &term, error));
        length = term.text ? strlen(term.text) : length ? length : 1;
        end = term.text ? end + sprintf(end, "term%d ", add_term(pool, objective, term))
                        : mempcpy(end, c, length);
        c += length;
    }
    if (!objective->count)
        return FAIL(error, "it depends on nothing; write one such as mean(cd)");
    return formula_parse_terms(pool, rewritten, objective->count, &objective->formula, error);
}

/* The text heads a column, and so has no white space but spaces. */
Status objective_parse(Pool *pool, const Case *setup, const char *text, Objective *objective,
                       Error *error)
{
    char *plain = text_trim(text_simplify(pool_format(pool, "%s", text)));
    for (char *c = plain; *c; c++)
        *c = isspace((unsigned char)*c) ? ' ' : *c;
    *objective = (Objective){.text = plain};
    return formula_check_size(plain, error) == STATUS_OK &&
                   parse(pool, setup, objective, error) == STATUS_OK
               ? STATUS_OK
               : FAIL_AT(error, "%.100s", plain);
}

bool objective_needs_flow(const Objective *objective)
{
    for (int k = 0; k < objective->count; k++)
        if (objective->terms[k].kind < TERM_MEASURE)
            return true;
    return false;
}

/* The term's member of its quantity's spectrum, and the size of the largest. */
static double complex harmonic_of(const Operand *term, const Problem *problem, const double state[],
                                  double *largest)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *line = quantity_time_grid(scratch, &term->quantity, problem->time_grid);
    const double complex *spectrum = time_grid_spectrum(
        scratch, line, quantity_values(scratch, &term->quantity, problem, state));
    for (int k = 0; k <= line->set.count; k++)
        *largest = fmax(*largest, cabs(spectrum[k]));
    return spectrum[term->index];
}

static double term_value(const Operand *term, const Problem *problem, const double state[])
{
    const Case *setup = problem->space->setup;
    if (term->kind == TERM_VARIABLE)
        return setup->variables[term->index].value;
    if (term->kind == TERM_MEASURE)
        return measure_value(&term->measure, setup->mesh, 0, NULL);
    double complex c = harmonic_of(term, problem, state, &(double){0});
    return term->kind == TERM_MEAN        ? creal(c)
           : term->kind == TERM_AMPLITUDE ? cabs(c)
                                          : carg(c) * 180 / M_PI;
}

double *objective_terms(Pool *pool, const Objective *objective, const Problem *problem,
                        const double state[])
{
    double *values = NEW(pool, double, objective->count);
    for (int k = 0; k < objective->count; k++)
        values[k] = term_value(&objective->terms[k], problem, state);
    return values;
}

Status objective_value(const Objective *objective, const Problem *problem, const double state[],
                       double *value, Error *error)
{
    SCRATCH_POOL(scratch);
    fluid_forget_refusals();
    const double *terms = objective_terms(scratch, objective, problem, state);
    *value = formula_of_terms(objective->formula, terms);
    if (isfinite(*value))
        return STATUS_OK;
    const char *cause = NULL;
    for (int k = 0; k < objective->count && !cause; k++)
        if (objective->terms[k].kind < TERM_MEASURE && !isfinite(terms[k]))
            cause = quantity_gap_cause(&objective->terms[k].quantity);
    if (!problem_explain_fluid_failure(problem, error))
        error_set(
            error, "%s",
            cause ? cause
                  : "check it for a division by zero, or a root or logarithm of a negative number");
    error_prefix(error, "%.100s has no value", objective->text);
    return STATUS_UNCONVERGED;
}

/* An amplitude of zero is the tip of a cone, and its phase is noise. */
static bool is_singular(const Operand *term, const Problem *problem, const double state[])
{
    double largest = 0;
    return (term->kind == TERM_AMPLITUDE || term->kind == TERM_PHASE) &&
           cabs(harmonic_of(term, problem, state, &largest)) <= 1e-11 * largest;
}

double *objective_slopes(Pool *pool, const Objective *objective, const Problem *problem,
                         const double state[])
{
    SCRATCH_POOL(scratch);
    const double *values = objective_terms(scratch, objective, problem, state);
    double *slopes = NEW(pool, double, objective->count);
    for (int k = 0; k < objective->count; k++)
        if (is_singular(&objective->terms[k], problem, state))
            report_warning("the amplitude of %.100s is zero, where it has no gradient; it counts "
                           "as a constant",
                           objective->terms[k].text);
        else
            slopes[k] = formula_term_slope(objective->formula, values, k);
    return slopes;
}

/* The term changes by the real part of a factor times the change of its member of the spectrum. */
static void pull_harmonic(const Operand *term, double slope, const Problem *problem,
                          const double state[], const AdjointVariables *pulls)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *line = quantity_time_grid(scratch, &term->quantity, problem->time_grid);
    int count = line->count;
    double complex c = harmonic_of(term, problem, state, &(double){0});
    double complex factor = term->kind == TERM_MEAN        ? 1
                            : term->kind == TERM_AMPLITUDE ? cabs(c) / c
                                                           : -I * (180 / M_PI) / c;
    double *weights = NEW(scratch, double, count), *unit = NEW(scratch, double, count);
    for (int n = 0; n < count; unit[n++] = 0) {
        unit[n] = 1;
        weights[n] = slope * creal(factor * time_grid_spectrum(scratch, line, unit)[term->index]);
    }
    quantity_reverse(&term->quantity, problem, state, weights, pulls);
}

void objective_reverse(const Objective *objective, const double slopes[], const Problem *problem,
                       const double state[], const AdjointVariables *pulls, double nodes[][3],
                       double variables[])
{
    const Case *setup = problem->space->setup;
    for (int k = 0; k < objective->count; k++) {
        const Operand *term = &objective->terms[k];
        if (term->kind == TERM_MEASURE)
            measure_value(&term->measure, setup->mesh, slopes[k], nodes);
        else if (term->kind == TERM_VARIABLE)
            variables[term->index] += setup->variables[term->index].design->basis ? slopes[k] : 0;
        else if (slopes[k] != 0)
            pull_harmonic(term, slopes[k], problem, state, pulls);
    }
}
