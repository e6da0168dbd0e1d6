/* Arithmetic expressions of position and time. */
#pragma once

#include "base/periodicity.h"

#include <stdbool.h>

typedef struct Formula Formula;

/* Fails on an expression that is too long or too deep. The parsers below check this. */
Status formula_check_size(const char *text, Error *error);

/* `place` says where the user wrote it, for messages about its values. */
Status formula_parse(Pool *pool, const char *text, const char *place, Formula **formula,
                     Error *error);
/* The same for an expression of u and t. Its u takes the place of x. */
Status formula_parse_rate(Pool *pool, const char *text, const char *place, Formula **formula,
                          Error *error);

/* The same for an expression of `count` terms, which it calls term0, term1 and so on. An error does
 * not quote the text. */
Status formula_parse_terms(Pool *pool, const char *text, int count, Formula **formula,
                           Error *error);
double formula_of_terms(Formula *formula, const double terms[]);

/* With respect to one of them, to about 11 digits. */
double formula_term_slope(Formula *formula, const double terms[], int term);

/* One that uses r or theta must be given the axis that they are taken about, before its values. */
bool formula_needs_axis(const Formula *formula);
void formula_set_axis(Formula *formula, const Periodicity *axis);

Formula *formula_constant(Pool *pool, double value);

/* Parses an expression that may use no variable. */
Status formula_number(const char *text, double *value, Error *error);

const char *formula_place(const Formula *formula);
bool formula_is_constant(const Formula *formula);
bool formula_uses_time(const Formula *formula);
bool formula_uses_position(const Formula *formula);
bool formula_uses_table(const Formula *formula);

/* A null formula is zero. Threads take turns. */
double formula_value(Formula *formula, const double x[3], double t);

/* The least and the greatest argument: of a table's points, and of those that it was asked for. */
typedef struct {
    double held[2], asked[2];
} TableUse;

typedef struct {
    int count;
    TableUse *items; /* tables with the same ends count as one */
} TableUses;

/* Adds what the formula asks of its tables at a place and a time. */
void formula_note_tables(Pool *pool, Formula *formula, const double x[3], double t,
                         TableUses *uses);

/* d/dt, to about 12 digits for a formula whose shortest period is `time_scale`. */
double formula_rate(Formula *formula, const double x[3], double t, double time_scale);

/* Along an axis, likewise, for a formula that is smooth over `length`. */
double formula_slope(Formula *formula, const double x[3], double t, int axis, double length);
