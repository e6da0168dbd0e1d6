/* Numbers that a flow has at each time: at a point, on a boundary, or between two. */
#pragma once

#include "output/face_sets.h"
#include "output/integrals.h"
#include "output/probe.h"

#include <stdio.h>

typedef enum {
    QUANTITY_PROBE,
    QUANTITY_INTEGRAL,
    QUANTITY_AREA, /* this and the next two are averages: of a field, or at a change's stations */
    QUANTITY_MASS,
    QUANTITY_MIXED,
} QuantityKind;

/* It serves every case that differs from its own only in shapes and numbers. */
typedef struct {
    const char *text;
    QuantityKind kind;
    const OutputType *output;
    Probe probe;
    FaceSets pieces; /* of any other kind */
    bool is_wheel;   /* it is of all the passages round the wheel */
} Quantity;

Status quantity_parse(Pool *pool, const Case *setup, const char *text, Quantity *quantity,
                      Error *error);

/* Lists all names, for --help. */
void quantity_describe(FILE *stream);

/* Whether a list of this case's outputs should hold it. */
bool output_is_listed(const OutputType *output, const Physics *physics);

/* Whether it is a part of a vector that changes as the vector turns round the case's axis. */
bool output_is_across_axis(const OutputType *output, const Physics *physics);

/* Fails, with the reason, unless the case has it. */
Status output_check_defined(const OutputType *output, const Physics *physics, Error *error);

bool quantity_is_same(const Quantity *a, const Quantity *b);

/* Whether both follow from the same integrals. */
bool quantity_shares_sums(const Quantity *a, const Quantity *b);

/* Its row's part of a whole timeline; or, across rows, one with all their frequencies. */
const TimeGrid *quantity_time_grid(Pool *pool, const Quantity *quantity, const TimeGrid *whole);

/* That of its timeline, or of a march; 0 for none. */
double quantity_period(const Quantity *quantity, const Case *setup);

/* At the instants of its timeline. */
double *quantity_values(Pool *pool, const Quantity *quantity, const Problem *problem,
                        const double vector[]);

/* The same for one, or for several that share their sums: [count][instants]. */
double *quantities_values(Pool *pool, int count, const Quantity quantities[],
                          const Problem *problem, const double vector[]);

/* Why a value may be NaN in a valid flow, and the cure; null if it may not. */
const char *quantity_gap_cause(const Quantity *quantity);

/* Adds the pulls for the sum of its values times `weights`. */
void quantity_reverse(const Quantity *quantity, const Problem *problem, const double vector[],
                      const double weights[], const AdjointVariables *adjoints);
