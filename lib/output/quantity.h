/* Quantities: scalar outputs that a flow has at each time, at a point, on a boundary, or between
 * two stations. */
#pragma once

#include "output/face_sets.h"
#include "output/integrals.h"
#include "output/probe.h"

#include <stdio.h>

typedef enum {
    QUANTITY_PROBE,
    QUANTITY_INTEGRAL,
    QUANTITY_AREA, /* this and the next two are averages, of a field or at two stations */
    QUANTITY_MASS,
    QUANTITY_MIXED,
} QuantityKind;

/* A quantity stays valid for every case that differs from its own only in shapes and numbers. */
typedef struct {
    const char *text;
    QuantityKind kind;
    const OutputType *output;
    Probe probe;
    FaceSets face_sets; /* for every kind but a probe */
    bool is_wheel;      /* it covers all the passages round the wheel */
} Quantity;

/* Parses a name as quantity_describe explains them. The text must outlive the quantity. */
Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error);

/* Lists all names, for --help. */
void quantity_describe(FILE *stream);

/* Whether a list of this case's outputs should include the output. */
bool output_is_listed(const OutputType *output, const Physics *physics);

/* Whether the output is a vector component that changes as the vector rotates about the machine
 * axis. */
bool output_is_across_axis(const OutputType *output, const Physics *physics);

/* Fails, with the reason, unless the output is defined for the case. */
Status output_check_defined(const OutputType *output, const Physics *physics, Error *error);

bool quantity_is_same(const Quantity *a, const Quantity *b);

/* Whether both follow from the same integrals. */
bool quantity_shares_sums(const Quantity *a, const Quantity *b);

/* The time grid of the quantity's row; or, across rows, a time grid with all their frequencies. */
const TimeGrid *quantity_time_grid(Pool *pool, const Quantity *quantity, const TimeGrid *whole);

/* The period of the row's vibration, or else that of the march or of the quantity's time grid; 0
 * for none. Not for a probe. */
double quantity_period(const Quantity *quantity, const Case *setup);

/* The values at the instants of quantity_time_grid. */
double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[]);

/* The values of one quantity, or of several that share their sums: [count][instants]. */
double *quantities_values(Pool *pool, int count, const Quantity quantities[],
                          const Problem *problem, const double vector[]);

/* Why a value may be NaN in a valid flow, and the cure; null if it cannot be NaN. */
const char *quantity_nan_cause(const Quantity *quantity);

/* Adds to `adjoints` the derivatives of the sum of the quantity's values times `weights`. */
void quantity_reverse(const Quantity *quantity, const Problem *problem, const double vector[],
                      const double weights[], const AdjointVariables *adjoints);
