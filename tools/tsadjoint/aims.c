/* Reading the objective and the constraints. */
#include "aims.h"

#include <string.h>
#include <strings.h>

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

static Status parse_constraint(Pool *pool, const Case *setup, Aims *aims, int k, Error *error)
{
    char *left = pool_format(pool, "%s", aims->texts[k]), *sign = find_relation(left);
    if (!sign)
        return FAIL(error,
                    "'%.100s' needs =, <= or >=, as in mean(cl) = initial; decimals take a point",
                    left);
    aims->relations[k] = *sign == '<' ? AT_MOST : *sign == '>' ? AT_LEAST : EQUAL;
    *sign++ = '\0';
    TRY(objective_parse(pool, setup, left, &aims->functions[k], error));
    if (parse_limit(pool, sign + (*sign == '='), &aims->limits[k], error) != STATUS_OK)
        return FAIL_AT(error, "%.100s", aims->texts[k]);
    return STATUS_OK;
}

Status aims_parse(Pool *pool, const Case *setup, Aims *aims, Error *error)
{
    const Goal *goal = &setup->goal;
    if (!goal->objective)
        return FAIL(error, "the case has no objective; give it [optimize] with minimize = "
                           "mean(cd), or use -s 'optimize.minimize=mean(cd)'");
    char **constraints = NULL;
    int count =
        1 + (goal->constraints ? text_split(pool, goal->constraints->text, ',', &constraints) : 0);
    *aims = (Aims){count, NEW(pool, Objective, count), NEW(pool, Relation, count),
                   NEW(pool, Formula *, count), NEW(pool, const char *, count)};
    aims->relations[0] = goal->maximizes ? AT_LEAST : AT_MOST;
    aims->texts[0] = goal->objective->text;
    if (objective_parse(pool, setup, goal->objective->text, aims->functions, error) != STATUS_OK)
        return FAIL_AT(error, "[optimize] %s", goal->objective->name);
    int equalities = 0;
    for (int k = 1; constraints && k < count; k++) {
        aims->texts[k] = constraints[k - 1];
        if (parse_constraint(pool, setup, aims, k, error) != STATUS_OK)
            return FAIL_AT(error, "[optimize] constraints");
        equalities += aims->relations[k] == EQUAL;
    }
    if (equalities > setup->variable_count)
        return FAIL(error,
                    "[optimize] has %d equalities for %d variables; add variables, or make some "
                    "inequalities",
                    equalities, setup->variable_count);
    return STATUS_OK;
}
