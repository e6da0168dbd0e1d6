/* Arithmetic expressions of position and time. */
#pragma once

#include "base/periodicity.h"

#include <stdbool.h>

typedef struct Formula Formula;

/* Fails on an expression that is too long or too deep. The parsers below check this. */
Status formula_check_size(const char *text, Error *error);

/* Parses an expression of x, y, z, t, r and theta. `location` says where the user wrote it, for
 * messages about its values. */
Status formula_parse(Pool *pool, const char *text, const char *location, Formula **formula,
                     Error *error);
/* Parses the right-hand side of an ODE, an expression of u and t. Its u is passed as x[0]. */
Status formula_parse_rate(Pool *pool, const char *text, const char *location, Formula **formula,
                          Error *error);

/* Parses an expression of `count` terms, which are called term0, term1 and so on. An error does not
 * quote the text. */
Status formula_parse_terms(Pool *pool, const char *text, int count, Formula **formula,
                           Error *error);
double formula_of_terms(Formula *formula, const double terms[]);

/* The derivative with respect to one of the terms, to about 11 digits. */
double formula_term_derivative(Formula *formula, const double terms[], int term);

/* A formula that uses r or theta must be given the machine axis before it is evaluated. */
bool formula_needs_axis(const Formula *formula);
void formula_set_axis(Formula *formula, const Periodicity *axis);

Formula *formula_constant(Pool *pool, double value);

/* Parses an expression that may use no variable. */
Status formula_number(const char *text, double *value, Error *error);

const char *formula_location(const Formula *formula);
bool formula_is_constant(const Formula *formula);
bool formula_uses_time(const Formula *formula);
bool formula_uses_position(const Formula *formula);
bool formula_uses_table(const Formula *formula);

/* A null formula is zero. Calls from several threads are serialised. */
double formula_value(Formula *formula, const double x[3], double t);

/* The range of a table's points, and the range of the arguments at which it was evaluated. */
typedef struct {
    double tabulated[2], requested[2];
} TableUse;

typedef struct {
    int count;
    TableUse *items; /* tables with the same range count as one */
} TableUses;

/* Adds to `uses` the arguments at which the formula evaluates its tables at x and t. */
void formula_record_table_use(Pool *pool, Formula *formula, const double x[3], double t,
                              TableUses *uses);

/* The time derivative, to about 12 digits for a formula whose shortest period is `time_scale`. */
double formula_time_derivative(Formula *formula, const double x[3], double t, double time_scale);

/* The derivative along a coordinate axis, to about 12 digits for a formula that is smooth over
 * `length`. */
double formula_space_derivative(Formula *formula, const double x[3], double t, int axis,
                                double length);

/* Named numbers that an expression may use, in any letter case. An empty name matches nothing. */
typedef struct {
    int count;
    const char *const *names;
    const double *values;
} FormulaConstants;

/* Parses as formula_parse does, or as formula_parse_rate if `is_rate`, with the constants bound to
 * their present values. */
Status formula_parse_with_constants(Pool *pool, const char *text, const char *location,
                                    bool is_rate, FormulaConstants constants, Formula **formula,
                                    Error *error);
