/* A look-up table: polynomials on triangles, in the plane of x = ln(density) and y = energy. */
#pragma once

#include "thermo/equation.h"
#include "thermo/fluid.h"
#include "thermo/trapezoidal_map.h"

enum { MAX_TRIANGLES = 60000 };

typedef enum {
    /* Only the entropy is tabulated, as a twice differentiable function. All other properties
     * follow from its derivatives, and so obey every identity of thermodynamics. */
    INTERPOLATION_SMOOTH,
    INTERPOLATION_LINEAR, /* each property is interpolated on its own */
} Interpolation;

static const char INTERPOLATION_NAMES[] = "smooth|linear";

/* The tabulated fields. */
typedef enum {
    LOOKUP_ENTROPY,
    LOOKUP_VISCOSITY,
    LOOKUP_CONDUCTIVITY,
    /* Only a linear table has these: */
    LOOKUP_TEMPERATURE,
    LOOKUP_FLOW_WORK,     /* p / density */
    LOOKUP_DP_DRHO,       /* dp/d(density) at constant energy */
    LOOKUP_GRUENEISEN,    /* dp/de at constant density, over the density */
    LOOKUP_HEAT_CAPACITY, /* cv */
    LOOKUP_FIELDS
} LookupField;

enum { ENTROPY_DEGREE = 9, TRANSPORT_DEGREE = 6 };

/* The polynomial degree of a field; 0 if a table with this interpolation lacks the field. */
int lookup_field_degree(Interpolation interpolation, LookupField field);

/* The number of a polynomial's coefficients. They multiply dx^i dy^j, with dx and dy measured from
 * the triangle's centroid, and j running fastest. */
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
    /* The transport model's name; a line of errors for each property. */
    const char *transport, *report;
    int node_count, triangle_count;
    double *nodes[NODE_COLUMNS];
    int (*triangles)[3];
    double *coefficients[LOOKUP_FIELDS]; /* [triangles][polynomial_size] */
    double *errors;                      /* [triangles]: the largest error found */
    /* How far each triangle extends to reach the curved boundary, in barycentric coordinates. */
    double *margins;
    /* What lookup_prepare derives: */
    struct BarycentricMap *barycentric_maps;
    double (*planes[PAIR_COUNT])[2]; /* the nodes, in the coordinates of each pair */
    TrapezoidalMap maps[PAIR_COUNT];
} Lookup;

/* Builds the trapezoidal map of one pair. PAIR_DENSITY_ENERGY must be prepared first. */
void lookup_prepare(Pool *pool, Lookup *table, PropertyPair pair);

void lookup_centroid(const Lookup *table, int triangle, double centroid[2]);
void lookup_barycentric(const Lookup *table, int triangle, double x, double y, double weights[3]);
double lookup_area(const Lookup *table, int triangle);

/* Whether a triangle's polynomials miss the tolerance, so that the equation of state is used
 * there. */
static inline bool lookup_uses_equation(const Lookup *table, int triangle)
{
    return !(table->errors[triangle] <= table->tolerance); /* NaN misses it too */
}

/* The triangle that covers a point; -1 if there is none. */
int lookup_locate(const Lookup *table, double x, double y);

/* Evaluates one triangle's polynomials at x and state->energy, even outside the triangle.
 * state->density must be exp(x). */
void lookup_evaluate(const Lookup *table, int triangle, double x, Properties *state);
Transport lookup_transport(const Lookup *table, int triangle, double x, const Properties *state);

/* Gives an initial guess of the point (x, y) that has this pair of properties, from the pair's
 * map. */
bool lookup_guess(const Lookup *table, PropertyPair pair, double first, double second,
                  double point[2]);

/* Newton's method on the polynomials, from `point` to the point that has this pair of properties.
 * The result may lie outside the table. */
bool lookup_invert(const Lookup *table, PropertyPair pair, double first, double second,
                   double point[2]);
