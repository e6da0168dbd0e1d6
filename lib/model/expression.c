/* Binding the parameters of an expression to values. */
#include "model/expression.h"

#include "mesh/mesh.h"

Status expression_bind(Pool *pool, const Expression *expression, Parameters parameters,
                       Formula **formula, Error *error)
{
    static const char *const VALUE[] = {"value"};
    *formula = expression->fixed_formula;
    if (*formula)
        return STATUS_OK;
    const char *text = expression->text;
    FormulaConstants constants = {parameters.count, parameters.names, parameters.values};
    if (expression->parameter != NONE) {
        text = VALUE[0];
        constants = (FormulaConstants){1, VALUE, &parameters.values[expression->parameter]};
    }
    if (formula_parse_with_constants(pool, text, expression->label, expression->is_rate, constants,
                                     formula, error) != STATUS_OK)
        return FAIL_AT(error, "%s", expression->label);
    if (!expression->must_be_positive)
        return STATUS_OK;
    double value = formula_value(*formula, (double[3]){0}, 0);
    if (value <= 0)
        return FAIL(error, "%s: it must be above zero, not %g", expression->label, value);
    return STATUS_OK;
}
