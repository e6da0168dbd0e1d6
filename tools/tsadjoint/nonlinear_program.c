/* Reading the objective and the constraints. */
#include "nonlinear_program.h"

#include "model/build.h"
#include "model/shaping.h"

#include <string.h>
#include <strings.h>

static const char QUALITY_CONSTRAINT[] = "quality() >= min(0.1, initial)";

/* The first of <, > and = outside parentheses, or null. */
static char *find_relation(char *text)
{
    for (int depth = 0; *text; text++) {
        depth += (*text == '(') - (*text == ')');
        if (!depth && strchr("<>=", *text))
            return text;
    }
    return NULL;
}

static Relation relation_of(char sign)
{
    if (sign == '=')
        return EQUAL;
    return sign == '<' ? AT_MOST : AT_LEAST;
}

static Status parse_limit(Pool *pool, const char *text, Formula **limit, Error *error)
{
    static const char word[] = "initial";
    const char *done = "", *found;
    for (; (found = strcasestr(text, word)); text = found + strlen(word))
        done = pool_format(pool, "%s%.*sterm0", done, (int)(found - text), text);
    char *whole = pool_format(pool, "%s%s", done, text);
    if (!find_relation(whole) && formula_parse_terms(pool, whole, 1, limit, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, "the right side must be a number, or an expression of 'initial'; move other "
                       "terms to the left, and part constraints with commas");
}

static Status parse_constraint(Pool *pool, const Case *setup, NonlinearProgram *program, int k,
                               Error *error)
{
    char *left = pool_format(pool, "%s", program->texts[k]), *sign = find_relation(left);
    if (!sign)
        return FAIL(error,
                    "'%.100s' needs =, <= or >=, as in mean(cl) = initial; decimals take a point",
                    left);
    program->relations[k] = relation_of(*sign);
    *sign++ = '\0';
    if (parse_limit(pool, sign + (*sign == '='), &program->limits[k], error) != STATUS_OK)
        return FAIL_AT(error, "%.100s", program->texts[k]);
    return objective_parse(pool, setup, left, &program->functions[k], error);
}

static bool needs_quality_constraint(const Case *setup)
{
    bool has_shape = false;
    for (int d = 0; d < setup->design_count; d++)
        has_shape |= setup->designs[d].basis != NULL;
    return has_shape && !(setup->optimization.constraints &&
                          strcasestr(setup->optimization.constraints, "quality("));
}

Status nonlinear_program_parse(Pool *pool, const Case *setup, NonlinearProgram *program,
                               Error *error)
{
    const OptimizationProblem *optimization = &setup->optimization;
    if (!optimization->objective)
        return FAIL(error, "the case has no objective; give it [optimize] with minimize = "
                           "mean(cd), or use -s 'optimize.minimize=mean(cd)'");
    char **constraints = NULL;
    int written = optimization->constraints
                      ? text_split(pool, optimization->constraints, ',', &constraints)
                      : 0;
    int count = 1 + written + needs_quality_constraint(setup);
    *program = (NonlinearProgram){.count = count,
                                  .functions = NEW(pool, Objective, count),
                                  .relations = NEW(pool, Relation, count),
                                  .limits = NEW(pool, Formula *, count),
                                  .texts = NEW(pool, const char *, count),
                                  .quality_constraint =
                                      needs_quality_constraint(setup) ? count - 1 : NONE};
    program->relations[0] = optimization->maximizes ? AT_LEAST : AT_MOST;
    program->texts[0] = optimization->objective;
    if (objective_parse(pool, setup, optimization->objective, program->functions, error) !=
        STATUS_OK)
        return FAIL_AT(error, "[optimize] %s", optimization->maximizes ? "maximize" : "minimize");
    int equalities = 0;
    for (int k = 1; k < count; k++) {
        program->texts[k] = constraints && k <= written ? constraints[k - 1] : QUALITY_CONSTRAINT;
        if (parse_constraint(pool, setup, program, k, error) != STATUS_OK)
            return FAIL_AT(error, "[optimize] constraints");
        equalities += program->relations[k] == EQUAL;
    }
    if (equalities > setup->variable_count)
        return FAIL(error,
                    "[optimize] has %d equalities for %d variables; add variables, or make some "
                    "inequalities",
                    equalities, setup->variable_count);
    return STATUS_OK;
}

Status nonlinear_program_check_frequencies(const Case *setup, const double sizes[], Error *error)
{
    SCRATCH_POOL(scratch);
    double *values = shaping_values(scratch, setup);
    Case *varied;
    for (int v = 0; v < setup->variable_count; v++)
        values[v] += setup->variables[v].design->basis ? 0 : sizes[v] / 10;
    if (case_with_variables(scratch, setup, values, setup->mesh, &varied, error) != STATUS_OK ||
        nonlinear_program_parse(scratch, varied, &(NonlinearProgram){0}, error) == STATUS_OK)
        return STATUS_OK;
    return FAIL(error, "[optimize] gives as a number a frequency that a design changes; write that "
                       "design's name in its place, as in amplitude(cl, f)");
}
