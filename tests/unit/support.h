/* What the unit tests share: cmocka, and small problems built in memory. */
#pragma once

#include "hdg/transfer.h"
#include "nonlinear/newton.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

extern Error test_error;

/* If set, it is the real fluid of every case. */
extern const Substance *test_substance;

#define assert_ok(call)                         \
    do {                                        \
        if ((call) != STATUS_OK)                \
            fail_msg("%s", test_error.message); \
    } while (0)

#define assert_below(value, limit)                                               \
    do {                                                                         \
        double value_ = (value);                                                 \
        if (!(value_ < (limit)))                                                 \
            fail_msg("%s is %g, not below %g", #value, value_, (double)(limit)); \
    } while (0)

/* The larger of two errors. Unlike fmax, it keeps a NaN. */
static inline double worse(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

/* Uniform in [-1, 1], and the same in every run. */
double random_number(void);
double *random_vector(Pool *pool, size_t size, double amplitude);
double largest_difference(size_t size, const double a[], const double b[]);

/* The unit square or cube in `cells` steps a side, bent by `bend` in a way that keeps opposite
 * sides translates. Elements start from random vertices. The boundaries are x0, x1, y0, y1, z0 and
 * z1. With two different shapes, the first fills x < 1/2. */
Mesh *box_mesh(Pool *pool, Shape left, Shape right, int cells, int order, double bend);

/* The unit box, wrapped round the axis: x along it, y outwards, and z through a twisted pitch. In
 * 2D, x goes outwards and y round. */
Mesh *passage_mesh(Pool *pool, Shape shape, int cells, const Periodicity *periodicity);

/* The radius of that passage at a fraction of its span. Its walls are parabolas. */
double passage_radius(double axial, double span);

/* Machine axes for that passage which miss the origin, indexed by the dimension. */
extern const Periodicity passage_axes[4];

/* A vector at each node. */
double (*random_nodes(Pool *pool, const Mesh *mesh))[3];

/* "[boundary x0] keys" and so on, for each side. */
const char *on_all_sides(Pool *pool, int dim, const char *keys);

Problem *problem_of(Pool *pool, const Mesh *mesh, const char *case_text);

/* The case's [initial], at every instant. */
double *initial_state(Pool *pool, const Problem *problem);

/* Newton's method in place, to a residual of 1e-13. */
void solve_in_place(const Problem *problem, double state[], LinearMethod linear);

double *disturbed_state(Pool *pool, const Problem *problem);
Jacobian *linearized(Pool *pool, const Problem *problem, const double state[]);

/* The norm of a - b relative to that of b. Leaves the difference in `a`. */
double relative_difference(const Problem *problem, double a[], const double b[]);

/* Compares the Jacobian with a central difference of fourth order. */
void check_jacobian(const Mesh *mesh, const char *case_text);

/* Checks the Jacobian on each boundary type, in 2D and 3D, for a viscous flow of MM near 500 K. */
void check_jacobians_of_fluid(const char *fluid_keys);

/* A random vector that the time grid allows as a change of the state. */
double *random_change(Pool *pool, const Problem *problem);

/* The dot-product test y.(A x) = (A' y).x, relative to the norms of y and A x. The largest error so
 * far is kept in worst_dot_product. */
void assert_transposed(size_t rows, const double y[], const double ax[], size_t columns,
                       const double aty[], const double x[], double limit);
extern double worst_dot_product;
static const double ROUND_OFF = 1e-13;

/* The dot-product test of the Jacobian and of both of its preconditioners. */
void check_operators(const Mesh *mesh, const char *case_text, double of_inverses);

/* Checks that a subdomain of each row has the residual of the whole domain, wherever its traces are
 * not fixed. */
void check_excerpts(const Mesh *mesh, const char *case_text);
