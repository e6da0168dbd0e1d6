/* A look-up table: polynomials on triangles, in the plane of x = ln(density) and y = energy. */
#pragma once

#include "thermo/equation.h"
#include "thermo/fluid.h"
#include "thermo/trapezoids.h"

enum { MAX_TRIANGLES = 60000 };

typedef enum {
    /* Only the entropy, as a twice differentiable function. All else follows from its derivatives,
     * and so obeys every identity of thermodynamics. */
    INTERPOLATION_SMOOTH,
    INTERPOLATION_LINEAR, /* each property on its own */
} Interpolation;

static const char INTERPOLATION_NAMES[] = "smooth|linear";

typedef enum {
    SHEET_ENTROPY,
    SHEET_VISCOSITY,
    SHEET_CONDUCTIVITY,
    /* Only a linear table has these: */
    SHEET_TEMPERATURE,
    SHEET_WORK,       /* p / density */
    SHEET_STIFFNESS,  /* dp/d(density) at constant energy */
    SHEET_GRUENEISEN, /* dp/de at constant density, over that */
    SHEET_CAPACITY,   /* cv */
    SHEET_COUNT
} Sheet;

enum { ENTROPY_DEGREE = 9, TRANSPORT_DEGREE = 6 };

/* 0 for a sheet that such a table lacks. */
int sheet_degree(Interpolation interpolation, Sheet sheet);

/* A polynomial's coefficients belong to dx^i dy^j from the triangle's centroid; j runs fastest. */
static inline int polynomial_size(int degree)
{
    return degree ? (degree + 1) * (degree + 2) / 2 : 0;
}

typedef struct {
    double low, high;
} Range;

typedef enum {
    NODE_DENSITY,
    NODE_ENERGY,
    NODE_TEMPERATURE,
    NODE_PRESSURE,
    NODE_ENTROPY,
    NODE_COLUMNS
} NodeColumn;

typedef struct {
    /* What a dataset stores: */
    Interpolation interpolation;
    Range temperature, density;
    double tolerance;
    const char *transport, *report; /* the model's name; the errors, a line for each property */
    int node_count, triangle_count;
    double *nodes[NODE_COLUMNS];
    int (*triangles)[3];
    double *sheets[SHEET_COUNT]; /* [triangles][polynomial_size] */
    double *errors;              /* the largest found in each */
    double *margins; /* how far, in barycentric coordinates, it reaches to the curved boundary */
    /* What follows from that: */
    struct Patch *patches;
    double (*planes[PAIR_COUNT])[2]; /* the nodes, in the coordinates of each pair */
    Trapezoids maps[PAIR_COUNT];
} Lookup;

/* Makes the map of one pair, (density, energy) first. */
void lookup_prepare(Pool *pool, Lookup *table, Pair pair);

void lookup_centroid(const Lookup *table, int triangle, double centroid[2]);
void lookup_barycentric(const Lookup *table, int triangle, double x, double y, double weights[3]);
double lookup_area(const Lookup *table, int triangle);

/* A triangle whose polynomials miss the tolerance leaves its states to the equation. */
static inline bool lookup_defers(const Lookup *table, int triangle)
{
    return !(table->errors[triangle] <= table->tolerance); /* NaN misses it too */
}

/* The triangle that serves a point; -1 if there is none. */
int lookup_locate(const Lookup *table, double x, double y);

/* One triangle's polynomials, wherever the point is. */
void lookup_evaluate(const Lookup *table, int triangle, double x, Properties *state);
Transport lookup_transport(const Lookup *table, int triangle, double x, const Properties *state);

/* A point near the one with this pair, from the pair's map. */
bool lookup_guess(const Lookup *table, Pair pair, double first, double second, double point[2]);

/* Newton's method on the polynomials, from a point to the one with this pair. That may lie outside
 * the table. */
bool lookup_invert(const Lookup *table, Pair pair, double first, double second, double point[2]);
