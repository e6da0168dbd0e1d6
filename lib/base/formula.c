/* Expressions, evaluated by muParser. */
#include "base/formula.h"

#include "base/text.h"

#include <ctype.h>
#include <float.h>
#include <gsl/gsl_interp.h>
#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MAX_LENGTH = 10000, MAX_DEPTH = 100, TIME = 3, RADIUS, ANGLE, VARIABLES };

struct Formula {
    muParserHandle_t parser; /* null for a constant */
    const char *location;
    double constant, variables[VARIABLES];
    bool uses_time, uses_position, uses_axis, uses_table;
    Periodicity axis;
    int term_count;
    double *terms;
};

static void release(void *parser)
{
    mupRelease(parser);
}

/* Returns a copy that muParser can read: in lower case, with e for Fortran's exponent letter d, and
 * with ^ for **. */
static char *normalize(Pool *pool, const char *text)
{
    char *copy = pool_format(pool, "%s", text);
    for (char *c = copy; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
        bool after_number = c > copy && (isdigit((unsigned char)c[-1]) || c[-1] == '.');
        if (*c == 'd' && after_number && c[1] && strchr("+-0123456789", c[1]))
            *c = 'e';
        if (c[0] == '*' && c[1] == '*') {
            c[0] = '^';
            c[1] = ' ';
        }
    }
    return copy;
}

/* muParser would take `t = 1` for an assignment. */
static bool assigns(const char *text)
{
    for (const char *c = text; (c = strchr(c, '=')); c++)
        if (c[1] != '=' && (c == text || !strchr("<>!=", c[-1])))
            return true;
    return false;
}

Status formula_check_size(const char *text, Error *error)
{
    if (strlen(text) > MAX_LENGTH)
        return FAIL(error, "the expression is longer than %d characters; shorten it", MAX_LENGTH);
    for (int depth = 0; *text; text++)
        if ((depth += (*text == '(') - (*text == ')')) > MAX_DEPTH)
            return FAIL(error, "the expression has parentheses more than %d deep; simplify it",
                        MAX_DEPTH);
    return STATUS_OK;
}

/* The names of the variables, some of which may be null, and a list of them for messages. */
typedef struct {
    const char *names[VARIABLES], *words;
    FormulaConstants constants;
} Vocabulary;

/* muParser passes no context to a function, so table() communicates through these variables. */
static _Thread_local bool has_invalid_table;
static _Thread_local struct {
    Pool *pool;
    TableUses *uses; /* null outside formula_record_table_use */
} notes;

static void note_table(double first, double last, double argument)
{
    TableUses *uses = notes.uses;
    for (int k = 0; k < uses->count; k++) {
        TableUse *use = &uses->items[k];
        if (use->tabulated[0] == first && use->tabulated[1] == last) {
            use->requested[0] = fmin(use->requested[0], argument);
            use->requested[1] = fmax(use->requested[1], argument);
            return;
        }
    }
    *APPEND(notes.pool, uses->items, uses->count) = (TableUse){{first, last}, {argument, argument}};
}

/* table(x, x1, y1, x2, y2, ...) is Steffen's monotone cubic interpolant, which never overshoots the
 * values, and is constant beyond the ends. It is NaN unless there are two or more points, in
 * increasing order of x. */
static double look_up(const double arguments[], int count)
{
    SCRATCH_POOL(scratch);
    size_t points = (size_t)count / 2;
    double *x = NEW(scratch, double, points), *y = NEW(scratch, double, points);
    bool is_valid = count % 2 && points > 1;
    for (size_t k = 0; is_valid && k < points; k++) {
        x[k] = arguments[1 + 2 * k];
        y[k] = arguments[2 + 2 * k];
        is_valid = !k || x[k] > x[k - 1];
    }
    has_invalid_table |= !is_valid;
    if (!is_valid || isnan(arguments[0]))
        return NAN;
    if (notes.uses)
        note_table(x[0], x[points - 1], arguments[0]);
    gsl_interp *curve =
        gsl_interp_alloc(points > 2 ? gsl_interp_steffen : gsl_interp_linear, points);
    gsl_interp_init(curve, x, y, points);
    double value =
        gsl_interp_eval(curve, x, y, fmin(fmax(arguments[0], x[0]), x[points - 1]), NULL);
    gsl_interp_free(curve);
    return value;
}

static muParserHandle_t new_parser(Pool *pool, const char *const names[VARIABLES],
                                   double variables[])
{
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    pool_adopt(pool, parser, release);
    mupDefineConst(parser, "pi", M_PI);
    mupDefineFun1(parser, "floor", floor, true);
    mupDefineFun1(parser, "erf", erf, true);
    mupDefineMultFun(parser, "table", look_up, true);
    for (int k = 0; k < VARIABLES; k++)
        if (names[k])
            mupDefineVar(parser, names[k], &variables[k]);
    return parser;
}

/* Defines the constants that the text uses, and returns the text with each constant under an alias.
 * The alias lets a user's name be the same as that of a function or a variable. */
static const char *define_constants(Pool *pool, muParserHandle_t parser, const char *text,
                                    FormulaConstants constants)
{
    const char *done = "", *rest = text;
    for (const char *c = text; *c;) {
        size_t length = text_name_length(c);
        bool is_exponent = c > text && (isdigit((unsigned char)c[-1]) || c[-1] == '.');
        for (int k = 0; k < constants.count; k++) {
            const char *name = constants.names[k];
            if (is_exponent || !length || length != strlen(name) ||
                strncasecmp(c, name, length) != 0)
                continue;
            const char *alias = pool_format(pool, "constant_%d", k);
            mupDefineConst(parser, alias, constants.values[k]);
            done = pool_format(pool, "%s%.*s(%s)", done, (int)(c - rest), rest, alias);
            rest = c + length;
            break;
        }
        c += length ? length : 1;
    }
    return pool_format(pool, "%s%s", done, rest);
}

static Status parse(Pool *pool, const char *text, const char *location, Vocabulary vocabulary,
                    Formula **formula, Error *error)
{
    TRY(formula_check_size(text, error));
    if (assigns(text))
        return FAIL(error, "'%.200s' holds a second '='; give each key a line of its own", text);

    Formula *f = *formula = NEW(pool, Formula, 1);
    f->location = pool_format(pool, "%s", location);
    muParserHandle_t parser = new_parser(pool, vocabulary.names, f->variables);
    int results = 0;
    const char *plain = normalize(pool, define_constants(pool, parser, text, vocabulary.constants));
    f->uses_table = strstr(plain, "table");
    has_invalid_table = false;
    mupSetExpr(parser, plain);
    mupEvalMulti(parser, &results);
    if (has_invalid_table)
        return FAIL(error,
                    "a table takes its argument and then two or more pairs that rise in their "
                    "first number, as in table(r, 0.2, 5, 0.3, 7); correct '%.200s'",
                    text);
    if (mupError(parser))
        return FAIL(error, "cannot read '%.200s' as a number or an expression of %s: %s", text,
                    vocabulary.words, mupGetErrorMsg(parser));
    if (results != 1)
        return FAIL(error, "'%.200s' is not one number; write decimals with a point", text);

    f->constant = mupEval(parser);
    for (int k = 0, used = mupGetExprVarNum(parser); k < used; k++) {
        const char *name;
        double *variable;
        mupGetExprVar(parser, (unsigned)k, &name, &variable);
        f->uses_time |= variable == &f->variables[TIME];
        f->uses_position |= variable != &f->variables[TIME];
        f->uses_axis |= variable > &f->variables[TIME];
        f->parser = parser;
    }
    if (!f->parser && !isfinite(f->constant))
        return FAIL(error, "'%.200s' is not a finite number", text);
    return STATUS_OK;
}

Status formula_parse_with_constants(Pool *pool, const char *text, const char *location,
                                    bool is_rate, FormulaConstants constants, Formula **formula,
                                    Error *error)
{
    Vocabulary of_field = {{"x", "y", "z", "t", "r", "theta"}, "x, y, z and t", constants};
    Vocabulary of_rate = {{"u", [TIME] = "t"}, "u and t", constants};
    return parse(pool, text, location, is_rate ? of_rate : of_field, formula, error);
}

Status formula_parse(Pool *pool, const char *text, const char *location, Formula **formula,
                     Error *error)
{
    return formula_parse_with_constants(pool, text, location, false, (FormulaConstants){0}, formula,
                                        error);
}

Status formula_parse_rate(Pool *pool, const char *text, const char *location, Formula **formula,
                          Error *error)
{
    return formula_parse_with_constants(pool, text, location, true, (FormulaConstants){0}, formula,
                                        error);
}

bool formula_needs_axis(const Formula *formula)
{
    return formula && formula->uses_axis;
}

void formula_set_axis(Formula *formula, const Periodicity *axis)
{
    formula->axis = *axis;
}

Formula *formula_constant(Pool *pool, double value)
{
    Formula *formula = NEW(pool, Formula, 1);
    *formula = (Formula){.constant = value, .location = "a default"};
    return formula;
}

Status formula_number(const char *text, double *value, Error *error)
{
    SCRATCH_POOL(scratch);
    Formula *formula;
    TRY(formula_parse(scratch, text, "", &formula, error));
    if (!formula_is_constant(formula))
        return FAIL(error, "'%.200s' must be a number: it cannot depend on x, y, z or t", text);
    *value = formula->constant;
    return STATUS_OK;
}

const char *formula_location(const Formula *formula)
{
    return formula->location;
}

bool formula_is_constant(const Formula *formula)
{
    return !formula || !formula->parser;
}

bool formula_uses_time(const Formula *formula)
{
    return formula && formula->uses_time;
}

bool formula_uses_position(const Formula *formula)
{
    return formula && formula->uses_position;
}

bool formula_uses_table(const Formula *formula)
{
    return formula && formula->uses_table;
}

double formula_value(Formula *formula, const double x[3], double t)
{
    if (formula_is_constant(formula))
        return formula ? formula->constant : 0;
    double value;
#pragma omp critical(formula)
    {
        memcpy(formula->variables, x, 3 * sizeof *x);
        formula->variables[TIME] = t;
        if (formula->uses_axis) {
            formula->variables[RADIUS] = periodicity_radius(&formula->axis, x);
            formula->variables[ANGLE] = periodicity_coordinate(&formula->axis, x, 0);
        }
        value = mupEval(formula->parser);
    }
    return value;
}

void formula_record_table_use(Pool *pool, Formula *formula, const double x[3], double t,
                              TableUses *uses)
{
    notes.pool = pool;
    notes.uses = uses;
    formula_value(formula, x, t);
    notes.uses = NULL;
}

/* muParser has no complex arithmetic, so this is a central difference of order eight. */
static double differentiate(Formula *formula, const double x[3], double t, int variable, double h)
{
    static const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    double sum = 0;
    for (int k = 1; k <= LENGTH(weights); k++) {
        double ahead[4] = {x[0], x[1], x[2], t}, behind[4] = {x[0], x[1], x[2], t};
        ahead[variable] += k * h;
        behind[variable] -= k * h;
        sum += weights[k - 1] * (formula_value(formula, ahead, ahead[TIME]) -
                                 formula_value(formula, behind, behind[TIME]));
    }
    return sum / h;
}

double formula_time_derivative(Formula *formula, const double x[3], double t, double time_scale)
{
    return formula_uses_time(formula) ? differentiate(formula, x, t, TIME, time_scale / 100) : 0;
}

double formula_space_derivative(Formula *formula, const double x[3], double t, int axis,
                                double length)
{
    return formula_uses_position(formula) ? differentiate(formula, x, t, axis, length / 100) : 0;
}

Status formula_parse_terms(Pool *pool, const char *text, int count, Formula **formula, Error *error)
{
    TRY(formula_check_size(text, error));
    Formula *f = *formula = NEW(pool, Formula, 1);
    *f = (Formula){new_parser(pool, (const char *[VARIABLES]){0}, NULL), "", .term_count = count,
                   .terms = NEW(pool, double, count + 1)};
    for (int k = 0; k < count; k++)
        mupDefineVar(f->parser, pool_format(pool, "term%d", k), &f->terms[k]);
    int results = 0;
    mupSetExpr(f->parser, normalize(pool, text));
    mupEvalMulti(f->parser, &results);
    if (mupError(f->parser) || results != 1 || assigns(text))
        return FAIL(error, "it is not one expression; check its operators and parentheses, and "
                           "write decimals with a point");
    return STATUS_OK;
}

double formula_of_terms(Formula *formula, const double terms[])
{
    memcpy(formula->terms, terms, formula->term_count * sizeof *terms);
    return mupEval(formula->parser);
}

/* A term may be a small difference of large numbers, or nothing but round-off, so its size does not
 * suggest a step. Central differences are taken with steps that halve, and Richardson extrapolation
 * raises each to fourth order. The estimate that agrees best with its predecessor is returned. */
double formula_term_derivative(Formula *formula, const double terms[], int term)
{
    double size = fabs(formula_of_terms(formula, terms)), x = terms[term];
    double plain = NAN, refined = NAN, best = 0, min_error = INFINITY;
    int largest = ilogb(fmax(fabs(x), 1)) - 3, smallest = x != 0 ? ilogb(x) - 36 : -80;
    for (int power = largest; power >= smallest && min_error > 1e-12; power--) {
        double h = ldexp(1, power), sides[2];
        for (int k = 0; k < 2; k++) {
            formula->terms[term] = k ? x - h : x + h;
            sides[k] = mupEval(formula->parser);
        }
        double difference = (sides[0] - sides[1]) / (2 * h), next = (4 * difference - plain) / 3;
        double relative_error =
            (fabs(next - refined) + DBL_EPSILON * (size + fabs(sides[0])) / h) / fabs(next);
        if (relative_error < min_error) {
            min_error = relative_error;
            best = next;
        }
        plain = difference;
        refined = next;
    }
    return isnan(refined) ? NAN : min_error < 0.1 ? best : 0;
}
