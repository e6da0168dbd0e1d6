/* The numeric values of a case, as expressions that may depend on its parameters. */
#pragma once

#include "base/formula.h"

/* The numbers of a case that can vary: the values of numeric keys, and named constants that
 * expressions use. A parameter is referred to by its index here. */
typedef struct {
    int count;
    const char **names; /* of the named constants; "" for the value of a key */
    double *values;
} Parameters;

/* One number or formula of a case. */
typedef struct {
    const char *location; /* where the user wrote it, as "case.ini:12" */
    const char *label;    /* the location and the key, for messages about the value */
    const char *text;     /* in the syntax of base/formula.h */
    int index;            /* in the description's list of expressions */
    int parameter;        /* the parameter that this whole value is, or NONE */
    int boundary;         /* the described boundary that the expression belongs to, or NONE */
    bool is_rate;         /* it is a function of u and t, not of x, y, z and t */
    bool must_be_positive;
    Formula *fixed_formula; /* null if the formula depends on a parameter or on the machine axis */
} Expression;

/* Gives the formula of an expression at these values of the parameters. Fails if a number is not
 * finite, or is not positive where it must be. */
Status expression_bind(Pool *pool, const Expression *expression, Parameters parameters,
                       Formula **formula, Error *error);
