/* Free-form deformation: a tensor product of Bernstein polynomials over a box. */
#include "design/design_basis.h"

#include "base/vec3.h"

#include <gsl/gsl_randist.h>
#include <lapacke.h>
#include <string.h>

/* Where a side of the box cuts the body, this many layers of control points are fixed, so that
 * the shape keeps its position and its tangent there. */
enum { FIXED_LAYERS = 2 };

/* A node this close to a side, as a fraction of the box, is inside. */
static const double SIDE_TOLERANCE = 1e-9;

/* A side that misses the body's end by less than this fraction of the box is moved to that end.
 * For example, x = 0 just misses a cambered leading edge. */
static const double NEAR_MISS = 0.01;

/* The mean surface is a polynomial with this many terms in the meridional coordinate, and as
 * many in the span. */
enum { MEAN_TERMS = 3 };

static void find_range(const DesignBasis *basis, const double at[][3], int d, double *low,
                       double *high)
{
    *low = INFINITY;
    *high = -INFINITY;
    for (int n = 0; n < basis->node_count; n++) {
        *low = fmin(*low, at[n][d]);
        *high = fmax(*high, at[n][d]);
    }
}

/* Subtracts from theta the least-squares polynomial theta(meridional, span) of the nodes, so
 * that the box follows a blade's stagger, camber and twist. */
static void subtract_mean_surface(const DesignBasis *basis, double at[][3])
{
    SCRATCH_POOL(scratch);
    enum { TERMS = MEAN_TERMS * MEAN_TERMS };
    int count = basis->node_count, rank;
    double ends[3][2];
    double *terms = NEW(scratch, double, (count * TERMS));
    double *solution =
        NEW(scratch, double, count + TERMS); /* theta on entry, then the coefficients */
    for (int d = 0; d < 3; d++)
        find_range(basis, at, d, &ends[d][0], &ends[d][1]);
    for (int n = 0; n < count; n++) {
        double fractions[3];
        for (int d = 0; d < 3; d++)
            fractions[d] =
                (at[n][d] - ends[d][0]) / (ends[d][1] - ends[d][0] + basis->length / 100);
        for (int k = 0; k < TERMS; k++)
            terms[n * TERMS + k] = pow(fractions[PASSAGE_MERIDIONAL], k % MEAN_TERMS) *
                                   pow(fractions[PASSAGE_SPAN], (int)(k / MEAN_TERMS));
        solution[n] = at[n][PASSAGE_THETA];
    }
    LAPACKE_dgelss(LAPACK_ROW_MAJOR, count, TERMS, 1,
                   pool_copy(scratch, terms, (size_t)count * TERMS, sizeof *terms), TERMS, solution,
                   1, (double[TERMS]){0}, 1e-6, &rank);
    for (int k = 0; k < count * TERMS; k++)
        at[k / TERMS][PASSAGE_THETA] -= terms[k] * solution[k % TERMS];
}

/* Sets `at` to the passage coordinates of the nodes, scaled to lengths, and aligns the nodes'
 * frames with those coordinates. */
static void use_passage_coordinates(DesignBasis *basis, FreeFormBox *box, double at[][3])
{
    const Body *body = &basis->body;
    double first[3], sizes[3] = {1};
    passage_locate(&box->coordinates, body->mesh->nodes[*basis->nodes], 0, first);
    CoordinateBasis frame = passage_basis(&box->coordinates, first);
    sizes[PASSAGE_THETA] = basis->length;
    sizes[PASSAGE_SPAN] = vec3_length(frame.tangents[PASSAGE_SPAN]);
    for (int n = 0; n < basis->node_count; n++) {
        passage_locate(&box->coordinates, body->mesh->nodes[basis->nodes[n]], first[PASSAGE_THETA],
                       at[n]);
        frame = passage_basis(&box->coordinates, at[n]);
        vec3_normalize(frame.tangents[PASSAGE_THETA]);
        vec3_normalize(frame.tangents[PASSAGE_SPAN]);
        memcpy(basis->frames[n], frame.tangents, sizeof frame.tangents);
        for (int d = 0; d < 3; d++) {
            body_unrotate(body, basis->nodes[n], basis->frames[n][d]);
            at[n][d] *= sizes[d];
        }
    }
    for (int end = 0; end < 2; end++)
        box->ends[PASSAGE_SPAN][end] *= sizes[PASSAGE_SPAN];
    subtract_mean_surface(basis, at);
}

/* Sets the ends of the box. Prescribed ends are only widened, by NEAR_MISS at most. A flat
 * boundary gets a box of some depth. */
static void fit_box(const DesignBasis *basis, int dim, const double at[][3], FreeFormBox *box)
{
    for (int d = 0; d < dim; d++) {
        double low, high;
        find_range(basis, at, d, &low, &high);
        double margin = high - low < 1e-6 * basis->length ? 0.05 * basis->length : 0;
        double *ends = box->ends[d];
        double slack = NEAR_MISS * (ends[1] - ends[0]);
        if (box->has_ends && !(box->coordinates.axis.is_rotational && d == PASSAGE_THETA)) {
            ends[0] = low > ends[0] - slack ? fmin(low, ends[0]) : ends[0];
            ends[1] = high < ends[1] + slack ? fmax(high, ends[1]) : ends[1];
        } else {
            ends[0] = low - margin;
            ends[1] = high + margin;
        }
    }
}

/* Maps the coordinates `at` to the unit cube, and sets `range` to the first and past-the-last
 * index of the free control points along each axis. A node outside the box gets at[0] = NaN.
 * Returns the number of nodes inside. */
static int map_to_unit_cube(const DesignBasis *basis, int dim, const FreeFormBox *box,
                            double at[][3], int range[3][2])
{
    int inside = 0;
    for (int d = 0; d < 3; d++) {
        range[d][0] = 0;
        range[d][1] = d < dim ? box->points[d] : 1;
    }
    for (int n = 0; n < basis->node_count; n++) {
        bool is_inside = true;
        for (int d = 0; d < dim; d++) {
            double fraction = (at[n][d] - box->ends[d][0]) / (box->ends[d][1] - box->ends[d][0]);
            if (fraction < -SIDE_TOLERANCE)
                range[d][0] = FIXED_LAYERS;
            if (fraction > 1 + SIDE_TOLERANCE)
                range[d][1] = box->points[d] - FIXED_LAYERS;
            at[n][d] = fmax(0, fmin(1, fraction));
            is_inside &= fabs(fraction - at[n][d]) <= SIDE_TOLERANCE;
        }
        if (!is_inside)
            at[n][0] = NAN;
        inside += is_inside;
    }
    return inside;
}

/* Sets the weight of control point `index` at each node. The Bernstein polynomial C(n, i) t^i (1
 * - t)^(n - i) is the binomial distribution. */
static void bernstein_weights(const DesignBasis *basis, int dim, const FreeFormBox *box,
                              const int index[3], const double at[][3], double weights[])
{
    for (int n = 0; n < basis->node_count; n++) {
        weights[n] = !isnan(at[n][0]);
        for (int d = 0; d < dim && weights[n] != 0; d++)
            weights[n] *=
                gsl_ran_binomial_pdf((unsigned)index[d], at[n][d], (unsigned)box->points[d] - 1);
    }
}

const char *design_axis_name(bool in_passage, int axis)
{
    static const char *const names[2][3] = {{"x", "y", "z"}, {"meridional", "theta", "span"}};
    return names[in_passage][axis];
}

Status design_basis_free_form(Pool *pool, FreeFormBox box, DesignBasis *basis, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = basis->body.mesh;
    double cosine = cos(box.angle * M_PI / 180), sine = sin(box.angle * M_PI / 180);
    const double axes[3][3] = {{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}};
    double(*at)[3] = pool_allocate(scratch, (size_t)basis->node_count, sizeof *at);
    for (int k = 0; k < 3 * basis->node_count; k++)
        at[k / 3][k % 3] = vec3_dot(mesh->nodes[basis->nodes[k / 3]], axes[k % 3]);
    if (box.coordinates.axis.is_rotational)
        use_passage_coordinates(basis, &box, at);
    fit_box(basis, mesh->dim, at, &box);
    int range[3][2], widths[3], points = 1;
    if (!map_to_unit_cube(basis, mesh->dim, &box, at, range))
        return FAIL(error,
                    "the box holds no node of '%s'; move it, or leave it out to have one fitted",
                    basis->body.faces.name);
    for (int d = 0; d < 3; d++) {
        widths[d] = range[d][1] - range[d][0];
        points *= widths[d];
        basis->is_cut |= d < mesh->dim && widths[d] < box.points[d];
        if (widths[d] < 1)
            return FAIL(
                error,
                "the box cuts '%s' along %s, where %d layers of control points stay at each "
                "cut and none is left to move; raise the count, or widen the box",
                basis->body.faces.name, design_axis_name(box.coordinates.axis.is_rotational, d),
                FIXED_LAYERS);
    }
    basis->keeps_axisymmetry = box.coordinates.axis.is_rotational && box.points[PASSAGE_THETA] == 1;
    int moves = box.moves[0] + box.moves[1] + box.moves[2];
    TRY(design_basis_reserve(pool, basis, points * moves, error));
    for (int d = 0, v = 0; d < 3; d++) {
        if (!box.moves[d])
            continue;
        for (int k = 0; k < points; k++, v++) {
            int index[3] = {range[0][0] + k % widths[0], range[1][0] + k / widths[0] % widths[1],
                            range[2][0] + k / widths[0] / widths[1]};
            memcpy(basis->directions[v], axes[d], sizeof axes[d]);
            bernstein_weights(basis, mesh->dim, &box, index, at,
                              &basis->weights[(size_t)v * basis->node_count]);
        }
    }
    return STATUS_OK;
}
