/* Checking that the mesh can carry a wave from the far field to the body. */
#include "model/exterior.h"

#include "base/vec3.h"

#include <complex.h>
#include <string.h>

static const double ALLOWED_ERROR = 0.05; /* of the wave as it arrives */
static const double NOTICEABLE = 0.01;    /* of a value's strongest wave */
static const double ROUND_OFF = 1e-9;
enum { MAX_POINTS = 64, MAX_TIMES = 2048 };

/* The relative error with which an element of the upwind method transmits a wave whose phase
 * changes by `phase` across it. The element multiplies the wave by the Pade approximant of exp(-i
 * phase) of degrees order and order + 1 (Hu and Atkins, 2002). */
static double element_error(int order, double phase)
{
    double complex sums[2] = {0};
    for (int side = 0; side < 2; side++) {
        double complex term = 1;
        for (int j = 0, degree = order + side; j <= degree; j++) {
            sums[side] += term;
            term *= (side ? I : -I) * phase * (degree - j) / ((2.0 * order + 1 - j) * (j + 1));
        }
    }
    return cabs(sums[0] / sums[1] * cexp(I * phase) - 1);
}

/* The elements along a straight ray that ends at the body's centre, with their lengths along the
 * ray. */
typedef struct {
    int count;
    double *lengths;
    double overlap; /* their sum over the ray's length, as elements may lie side by side */
} Path;

static Path find_path(Pool *pool, const Mesh *mesh, BodyBounds body, const double velocity[3])
{
    double axes[3][3] = {{-velocity[0], -velocity[1], -velocity[2]}}, sum = 0, reach = 0;
    vec3_normalize(axes[0]);
    vec3_cross(axes[0], fabs(axes[0][2]) < 0.9 ? (double[3]){0, 0, 1} : (double[3]){1}, axes[1]);
    vec3_normalize(axes[1]);
    vec3_cross(axes[0], axes[1], axes[2]);
    Path path = {0};
    for (int e = 0; e < mesh->element_count; e++) {
        double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            double x[3];
            vec3_between(body.center, mesh->nodes[mesh->element_nodes[k]], x);
            for (int d = 0; d < 3; d++) {
                low[d] = fmin(low[d], vec3_dot(axes[d], x));
                high[d] = fmax(high[d], vec3_dot(axes[d], x));
            }
        }
        double margin = ROUND_OFF * body.radius;
        if (high[0] <= 0 || fmax(low[1], low[2]) > margin || fmin(high[1], high[2]) < -margin)
            continue;
        sum += *APPEND(pool, path.lengths, path.count) = high[0] - low[0];
        reach = fmax(reach, high[0]);
    }
    path.overlap = fmax(1, sum / reach);
    return path;
}

/* A prescribed value of a far field over time, at the point where it varies most. */
typedef struct {
    Formula *formula;
    double position[3];
    int count;
    double *times, *values; /* [count] */
    double range;           /* the greatest value less the least */
} History;

static void sample_history(History *history)
{
    double low = INFINITY, high = -INFINITY;
    for (int n = 0; n < history->count; n++) {
        history->values[n] = formula_value(history->formula, history->position, history->times[n]);
        low = fmin(low, history->values[n]);
        high = fmax(high, history->values[n]);
    }
    history->range = high - low > ROUND_OFF * fmax(fabs(low), fabs(high)) ? high - low : 0;
}

static History find_history(Pool *pool, const Case *setup, const Boundary *boundary, int slot)
{
    const Marching *march = setup->marching;
    History best = {boundary->prescribed_data.formulas[slot], .count = setup->time_grid->count,
                    .times = setup->time_grid->times};
    if (!formula_uses_time(best.formula))
        return best;
    if (march) {
        best.count = 1 + (march->steps < MAX_TIMES ? march->steps : MAX_TIMES);
        best.times = NEW(pool, double, best.count);
        for (int n = 0; n < best.count; n++)
            best.times[n] = march->end * n / (best.count - 1);
    }
    best.values = NEW(pool, double, best.count);
    const Group *faces = boundary->group;
    for (int k = 0; k < faces->count; k += 1 + faces->count / MAX_POINTS) {
        History here = best;
        mesh_face_center(setup->baseline, faces->members[k], here.position);
        sample_history(&here);
        best = here.range > best.range ? here : best;
    }
    sample_history(&best);
    return best;
}

static double time_derivative_at(const Case *setup, const History *history, int n)
{
    return formula_time_derivative(history->formula, history->position, history->times[n],
                                   setup->marching ? setup->marching->step
                                                   : setup->time_grid->time_scale);
}

/* The highest angular frequency of the value, for a periodic flow. For a march it is the root mean
 * square of the time derivative over that of the fluctuation. */
static double angular_frequency(const Case *setup, const History *history)
{
    SCRATCH_POOL(scratch);
    if (!setup->marching) {
        const Frequencies set = setup->time_grid->set;
        const double complex *spectrum =
            time_grid_spectrum(scratch, setup->time_grid, history->values);
        int k = set.count;
        while (k > 1 && cabs(spectrum[k]) < NOTICEABLE * history->range / 2)
            k--;
        return 2 * M_PI * set.values[k - 1];
    }
    double mean = 0, squares = 0, rates = 0;
    for (int n = 0; n < history->count; n++)
        mean += history->values[n] / history->count;
    for (int n = 0; n < history->count; n++) {
        squares += pow(history->values[n] - mean, 2);
        rates += pow(time_derivative_at(setup, history, n), 2);
    }
    return sqrt(rates / squares);
}

/* The slowness s of the plane wave f(t - s.x) that fits the value best. */
static void find_slowness(const Case *setup, const History *history, double length,
                          double slowness[3])
{
    double squares = 0, sum[3] = {0};
    for (int n = 0; n < history->count; n++) {
        double rate = time_derivative_at(setup, history, n);
        squares += rate * rate;
        for (int d = 0; d < setup->physics.dim; d++)
            sum[d] -= rate * formula_space_derivative(history->formula, history->position,
                                                      history->times[n], d, length);
    }
    for (int d = 0; d < 3; d++)
        slowness[d] = squares > 0 ? sum[d] / squares : 0;
}

/* Sets the velocity at which the wave travels, and returns whether it is sound. It is sound if the
 * pressure varies, or if its pattern moves along the stream at well above the stream's speed. Any
 * other wave is convected with the stream. */
static bool find_velocity(const Case *setup, const Boundary *boundary, const History *history,
                          BodyBounds body, double velocity[3])
{
    const FreeStream *stream = &setup->physics.stream;
    double normal[3];
    find_slowness(setup, history, body.radius / 10, normal);
    bool travels = vec3_length(normal) * stream->sound_speed > NOTICEABLE;
    bool is_sound = formula_uses_time(boundary->prescribed_data.formulas[PRESCRIBED_PRESSURE]) ||
                    stream->speed == 0 || (travels && vec3_dot(normal, stream->velocity) < 0.5);
    if (!travels)
        vec3_between(history->position, body.center, normal);
    vec3_normalize(normal);
    memcpy(velocity, stream->velocity, sizeof stream->velocity);
    vec3_add(velocity, is_sound ? stream->sound_speed : 0, normal);
    return is_sound;
}

static Status check_value(const Case *setup, const Boundary *boundary, int slot, BodyBounds body,
                          Error *error)
{
    SCRATCH_POOL(scratch);
    History history = find_history(scratch, setup, boundary, slot);
    if (history.range == 0)
        return STATUS_OK;
    double velocity[3], loss = 0, longest = 0;
    bool is_sound = find_velocity(setup, boundary, &history, body, velocity);
    double wavenumber = angular_frequency(setup, &history) / vec3_length(velocity);
    Path path = find_path(scratch, setup->baseline, body, velocity);
    for (int k = 0; k < path.count; k++) {
        loss += element_error(setup->order, wavenumber * path.lengths[k]) / path.overlap;
        longest = fmax(longest, path.lengths[k]);
    }
    if (!(loss > ALLOWED_ERROR))
        return STATUS_OK;
    return FAIL(error,
                "%s: the mesh cannot carry this wave to the body: its wavelength is %.3g, and "
                "elements of order %d on its way are up to %.3g long; %s",
                formula_location(history.formula), 2 * M_PI / wavenumber, setup->order, longest,
                is_sound ? "it is sound, so refine the mesh there or bring the far field nearer. "
                           "A gust belongs in [gust]"
                         : "give its velocity in [gust], which needs no mesh to carry it, or "
                           "refine the mesh there");
}

Status exterior_check_incoming_waves(const Case *setup, Error *error)
{
    if ((!setup->time_grid->set.count && !setup->marching) || setup->row_count > 1)
        return STATUS_OK;
    BodyBounds body = exterior_body(setup);
    if (body.radius == 0)
        return STATUS_OK;
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].type->is_far_field)
            for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
                TRY(check_value(setup, &setup->boundaries[b], slot, body, error));
    return STATUS_OK;
}
