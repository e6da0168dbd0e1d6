/* Free-form deformation: Bernstein's polynomials over a box. */
#include "design/design_basis.h"

#include "base/vec3.h"

#include <gsl/gsl_randist.h>
#include <lapacke.h>
#include <string.h>

/* Where a side of the box cuts the faces, this many layers of control points stay, so that the
 * shape keeps its slope there. */
enum { HELD_LAYERS = 2 };
static const double ON_THE_SIDE = 1e-9;

/* A side that misses the body's end by this share of the box, as 0 misses a cambered nose, is taken
 * to mean that end. */
static const double NEAR_MISS = 0.01;

/* The mean surface is a polynomial with so many terms along the meridian, and along the span. */
enum { MEAN_TERMS = 3 };

static void find_range(const DesignBasis *form, const double at[][3], int d, double *low,
                       double *high)
{
    *low = INFINITY;
    *high = -INFINITY;
    for (int n = 0; n < form->node_count; n++) {
        *low = fmin(*low, at[n][d]);
        *high = fmax(*high, at[n][d]);
    }
}

/* Counts theta from the surface that fits the nodes best, so that the box follows a blade's
 * stagger, camber and twist. */
static void straighten(const DesignBasis *form, double at[][3])
{
    SCRATCH_POOL(scratch);
    enum { TERMS = MEAN_TERMS * MEAN_TERMS };
    int count = form->node_count, rank;
    double ends[3][2], *terms = NEW(scratch, double, (count * TERMS)),
                       *fit = NEW(scratch, double, count + TERMS);
    for (int d = 0; d < 3; d++)
        find_range(form, at, d, &ends[d][0], &ends[d][1]);
    for (int n = 0; n < count; n++) {
        double shares[3];
        for (int d = 0; d < 3; d++)
            shares[d] = (at[n][d] - ends[d][0]) / (ends[d][1] - ends[d][0] + form->length / 100);
        for (int k = 0; k < TERMS; k++)
            terms[n * TERMS + k] = pow(shares[CHART_MERIDIAN], k % MEAN_TERMS) *
                                   pow(shares[CHART_SPAN], (int)(k / MEAN_TERMS));
        fit[n] = at[n][CHART_THETA];
    }
    LAPACKE_dgelss(LAPACK_ROW_MAJOR, count, TERMS, 1,
                   pool_copy(scratch, terms, (size_t)count * TERMS, sizeof *terms), TERMS, fit, 1,
                   (double[TERMS]){0}, 1e-6, &rank);
    for (int k = 0; k < count * TERMS; k++)
        at[k / TERMS][CHART_THETA] -= terms[k] * fit[k % TERMS];
}

/* Gives the nodes their coordinates in a passage, as lengths, and frames along those. */
static void enter_passage(DesignBasis *form, FreeFormBox *box, double at[][3])
{
    const Body *body = &form->body;
    double first[3], sizes[3] = {1};
    chart_locate(&box->chart, body->mesh->nodes[*form->nodes], 0, first);
    ChartFrame frame = chart_frame(&box->chart, first);
    sizes[CHART_THETA] = form->length;
    sizes[CHART_SPAN] = vec3_length(frame.tangents[CHART_SPAN]);
    for (int n = 0; n < form->node_count; n++) {
        chart_locate(&box->chart, body->mesh->nodes[form->nodes[n]], first[CHART_THETA], at[n]);
        frame = chart_frame(&box->chart, at[n]);
        vec3_normalize(frame.tangents[CHART_THETA]);
        vec3_normalize(frame.tangents[CHART_SPAN]);
        memcpy(form->frames[n], frame.tangents, sizeof frame.tangents);
        for (int d = 0; d < 3; d++) {
            body_turn_back(body, form->nodes[n], form->frames[n][d]);
            at[n][d] *= sizes[d];
        }
    }
    for (int end = 0; end < 2; end++)
        box->ends[CHART_SPAN][end] *= sizes[CHART_SPAN];
    straighten(form, at);
}

/* A flat boundary gets a box of some depth. */
static void fit(const DesignBasis *form, int dim, const double at[][3], FreeFormBox *box)
{
    for (int d = 0; d < dim; d++) {
        double low, high;
        find_range(form, at, d, &low, &high);
        double margin = high - low < 1e-6 * form->length ? 0.05 * form->length : 0;
        double *ends = box->ends[d], slack = NEAR_MISS * (ends[1] - ends[0]);
        if (box->is_placed && !(box->chart.periodicity.turns && d == CHART_THETA)) {
            ends[0] = low > ends[0] - slack ? fmin(low, ends[0]) : ends[0];
            ends[1] = high < ends[1] + slack ? fmax(high, ends[1]) : ends[1];
        } else {
            ends[0] = low - margin;
            ends[1] = high + margin;
        }
    }
}

/* Makes the coordinates run from 0 to 1, and gives the range of control points that may move. A
 * node outside is marked NaN. Returns how many are inside. */
static int enclose(const DesignBasis *form, int dim, const FreeFormBox *box, double at[][3],
                   int range[3][2])
{
    int inside = 0;
    for (int d = 0; d < 3; d++) {
        range[d][0] = 0;
        range[d][1] = d < dim ? box->points[d] : 1;
    }
    for (int n = 0; n < form->node_count; n++) {
        bool is_inside = true;
        for (int d = 0; d < dim; d++) {
            double share = (at[n][d] - box->ends[d][0]) / (box->ends[d][1] - box->ends[d][0]);
            if (share < -ON_THE_SIDE)
                range[d][0] = HELD_LAYERS;
            if (share > 1 + ON_THE_SIDE)
                range[d][1] = box->points[d] - HELD_LAYERS;
            at[n][d] = fmax(0, fmin(1, share));
            is_inside &= fabs(share - at[n][d]) <= ON_THE_SIDE;
        }
        at[n][0] = is_inside ? at[n][0] : NAN;
        inside += is_inside;
    }
    return inside;
}

static void weigh_point(const DesignBasis *form, int dim, const FreeFormBox *box,
                        const int index[3], const double at[][3], double weights[])
{
    for (int n = 0; n < form->node_count; n++) {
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

Status design_basis_free_form(Pool *pool, FreeFormBox box, DesignBasis *form, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = form->body.mesh;
    double cosine = cos(box.angle * M_PI / 180), sine = sin(box.angle * M_PI / 180);
    const double axes[3][3] = {{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}};
    double(*at)[3] = pool_allocate(scratch, (size_t)form->node_count, sizeof *at);
    for (int k = 0; k < 3 * form->node_count; k++)
        at[k / 3][k % 3] = vec3_dot(mesh->nodes[form->nodes[k / 3]], axes[k % 3]);
    if (box.chart.periodicity.turns)
        enter_passage(form, &box, at);
    fit(form, mesh->dim, at, &box);
    int range[3][2], widths[3], points = 1;
    if (!enclose(form, mesh->dim, &box, at, range))
        return FAIL(error,
                    "the box holds no node of '%s'; move it, or leave it out to have one fitted",
                    form->body.faces.name);
    for (int d = 0; d < 3; d++) {
        points *= widths[d] = range[d][1] - range[d][0];
        form->is_cut |= d < mesh->dim && widths[d] < box.points[d];
        if (widths[d] < 1)
            return FAIL(
                error,
                "the box cuts '%s' along %s, where %d layers of control points stay at each "
                "cut and none is left to move; raise the count, or widen the box",
                form->body.faces.name, design_axis_name(box.chart.periodicity.turns, d),
                HELD_LAYERS);
    }
    form->keeps_round = box.chart.periodicity.turns && box.points[CHART_THETA] == 1;
    int moves = box.moves[0] + box.moves[1] + box.moves[2];
    TRY(design_basis_reserve(pool, form, points * moves, error));
    for (int d = 0, v = 0; d < 3; d++)
        for (int k = 0; k < points && box.moves[d]; k++, v++) {
            int index[3] = {range[0][0] + k % widths[0], range[1][0] + k / widths[0] % widths[1],
                            range[2][0] + k / widths[0] / widths[1]};
            memcpy(form->directions[v], axes[d], sizeof axes[d]);
            weigh_point(form, mesh->dim, &box, index, at,
                        &form->weights[(size_t)v * form->node_count]);
        }
    return STATUS_OK;
}
