/* Free-form deformation: Bernstein's polynomials over a box. */
#include "design/form.h"

#include "base/vector.h"

#include <gsl/gsl_randist.h>
#include <string.h>

/* Where a side of the box cuts the faces, this many layers of control points stay, so that the
 * shape keeps its slope there. */
enum { HELD_LAYERS = 2 };
static const double ON_THE_SIDE = 1e-9;

/* A side that misses the body's end by this share of the box, as 0 misses a cambered nose, is taken
 * to mean that end. */
static const double NEAR_MISS = 0.01;

/* A flat boundary gets a box of some depth. */
static void fit(const Form *form, int dim, const double at[][3], FormBox *box)
{
    for (int d = 0; d < dim; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < form->node_count; n++) {
            low = fmin(low, at[n][d]);
            high = fmax(high, at[n][d]);
        }
        double margin = high - low < 1e-6 * form->length ? 0.05 * form->length : 0;
        double *ends = box->ends[d], slack = NEAR_MISS * (ends[1] - ends[0]);
        if (box->is_placed) {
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
static int enclose(const Form *form, int dim, const FormBox *box, double at[][3], int range[3][2])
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

static void weigh_point(const Form *form, int dim, const FormBox *box, const int index[3],
                        const double at[][3], double weights[])
{
    for (int n = 0; n < form->node_count; n++) {
        weights[n] = !isnan(at[n][0]);
        for (int d = 0; d < dim && weights[n] != 0; d++)
            weights[n] *=
                gsl_ran_binomial_pdf((unsigned)index[d], at[n][d], (unsigned)box->points[d] - 1);
    }
}

Status form_box(Pool *pool, FormBox box, Form *form, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = form->body.mesh;
    double cosine = cos(box.angle * M_PI / 180), sine = sin(box.angle * M_PI / 180);
    const double axes[3][3] = {{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}};
    double(*at)[3] = pool_allocate(scratch, (size_t)form->node_count, sizeof *at);
    for (int k = 0; k < 3 * form->node_count; k++)
        at[k / 3][k % 3] = vector_dot(mesh->nodes[form->nodes[k / 3]], axes[k % 3]);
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
                "the box cuts '%s' along %c, where %d layers of control points stay at each "
                "cut and none is left to move; raise the count, or widen the box",
                form->body.faces.name, 'x' + d, HELD_LAYERS);
    }
    int moves = box.moves[0] + box.moves[1] + box.moves[2];
    TRY(form_reserve(pool, form, points * moves, error));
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
