/* Placing an absorbing layer according to the body, the far field and the sizes of the elements. */
#include "model/absorbing_layer.h"

#include "base/vec3.h"
#include "model/exterior.h"

/* The end of a layer is one width beyond its start, where the mesh ceases to resolve the wave or
 * the domain ends. The numbers are a compromise between the reflection from a near and steep layer,
 * and the transmission through a weak one. Phases are in radians, for sound at the layer's
 * frequency. */
static const double PHASE_PER_ORDER = 1.7;   /* across the coarsest element that resolves a wave */
static const double BOUNDARY_FRACTION = 0.7; /* of the far field's distance: the latest end */
static const double START_FRACTION = 0.25;   /* of the end's distance */
static const double NEAREST_RADII = 2;       /* of the body: the earliest start */
static const double MIN_END_RATIO = 3;       /* of the end to that start */
static const double ATTENUATION = 1;   /* of a wave on its way to the end and back, in nepers */
static const double FULL_WIDTHS = 1.5; /* beyond which the damping rises no more */
/* Within a fraction of a wavelength the flow is nearly incompressible, and a layer would act as a
 * wall. So no layer ends before MIN_END_PHASE. If the latest end lies before UNFADED_PHASE, the
 * layer is weakened, and at FADED_PHASE it vanishes. */
static const double MIN_END_PHASE = 2.5, FADED_PHASE = 2, UNFADED_PHASE = 4;
enum { MAX_MARCH_LAYERS = 4 };

/* The greatest distance of an element's nodes, and the greatest difference between its nodes in the
 * travel time of sound from the body or back to it. */
typedef struct {
    double distance, delay;
} ElementSpan;

struct Absorption {
    BodyBounds body;
    double mach[3], beta_squared, sound_speed; /* of the free stream */
    double nearest;                            /* no layer starts nearer */
    double far_field;                          /* the least distance of the far field */
    double start;                              /* as the case gives it, or 0 */
    int span_count;
    ElementSpan *spans;
};

static double distance_of(const Absorption *a, const double x[3])
{
    double offset[3];
    exterior_offset(&a->body, x, offset);
    return sqrt(a->beta_squared * vec3_dot(offset, offset) + pow(vec3_dot(a->mach, offset), 2));
}

typedef struct {
    double low, high;
} Interval;

static const Interval EMPTY_INTERVAL = {INFINITY, -INFINITY};

static Interval widened(Interval bounds, double value)
{
    return (Interval){fmin(bounds.low, value), fmax(bounds.high, value)};
}

static Interval distances_of(const Absorption *a, const Mesh *mesh, const Group *faces)
{
    Interval bounds = EMPTY_INTERVAL;
    int nodes[MAX_FACE_NODES];
    for (int k = 0; k < faces->count; k++)
        for (int n = mesh_face_nodes(mesh, faces->members[k], nodes); n--;)
            bounds = widened(bounds, distance_of(a, mesh->nodes[nodes[n]]));
    return bounds;
}

static void measure_elements(Pool *pool, const Mesh *mesh, Absorption *a)
{
    for (int e = 0; e < mesh->element_count; e++) {
        Interval distance = EMPTY_INTERVAL, out = EMPTY_INTERVAL, back = EMPTY_INTERVAL;
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            const double *x = mesh->nodes[mesh->element_nodes[k]];
            double own = distance_of(a, x);
            distance = widened(distance, own);
            out = widened(out, own - vec3_dot(a->mach, x));
            back = widened(back, own + vec3_dot(a->mach, x));
        }
        if (distance.high > a->nearest)
            *APPEND(pool, a->spans, a->span_count) =
                (ElementSpan){distance.high, fmax(out.high - out.low, back.high - back.low) /
                                                 (a->sound_speed * a->beta_squared)};
    }
}

/* The reflection from a ground plane or a tunnel wall is physical, so the layer starts beyond the
 * point of that wall which is nearest to the body. The layer also starts beyond a periodic
 * neighbour. */
static void measure_boundaries(const Case *setup, Absorption *a)
{
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        double low = distances_of(a, setup->baseline, b->group).low;
        if (b->type->is_far_field)
            a->far_field = fmin(a->far_field, low);
        else if (!b->type->is_permeable && b->group->count)
            a->nearest = fmax(a->nearest, 2 * low);
    }
    for (int k = 0; k < setup->pair_count; k++) {
        double neighbor[3];
        transform_point(setup->pairs[k].transform, a->body.center, neighbor);
        a->nearest = fmax(a->nearest, distance_of(a, neighbor));
    }
}

static bool uses_time(const PrescribedData *prescribed_data, int first, int end)
{
    bool uses = false;
    for (int slot = first; slot < end; slot++)
        uses |= formula_uses_time(prescribed_data->formulas[slot]);
    return uses;
}

Frequencies absorption_march_frequencies(Pool *pool, const Case *setup)
{
    Frequencies forcing = case_forcing_frequencies(pool, setup, 0), set = setup->marching->set;
    if (!forcing.count)
        return (Frequencies){set.count > 0, set.values};
    forcing.count = forcing.count < MAX_MARCH_LAYERS ? forcing.count : MAX_MARCH_LAYERS;
    return forcing;
}

/* Returns the reason why the case can have no layer; or null, after setting the geometry in `a`. */
static const char *find_obstacle(const Case *setup, Absorption *a)
{
    const FreeStream *stream = &setup->physics.stream;
    BodyBounds body = exterior_body(setup);
    if (body.radius == 0)
        return "it needs a far field, and a wall that does not reach it";
    if (setup->row_count > 1 || setup->physics.has_moving_row || setup->periodicity.is_rotational)
        return "blade rows let waves out through their inlets and outlets instead";
    if (stream->speed >= stream->sound_speed)
        return "no wave comes back against a supersonic stream";
    *a = (Absorption){.body = body,
                      .sound_speed = stream->sound_speed,
                      .nearest = NEAREST_RADII * body.radius,
                      .far_field = INFINITY};
    vec3_add(a->mach, 1 / stream->sound_speed, stream->velocity);
    vec3_add(a->mach, -vec3_dot(a->mach, body.span), body.span);
    a->beta_squared = 1 - vec3_dot(a->mach, a->mach);
    measure_boundaries(setup, a);
    if (uses_time(&setup->volume_data, PRESCRIBED_SOURCE, PRESCRIBED_SOURCE + MAX_COMPONENTS))
        return "it would damp the waves of a source that varies in time";
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (uses_time(&b->prescribed_data, 0, PRESCRIBED_COUNT) &&
            distances_of(a, setup->baseline, b->group).high > a->nearest)
            return "it would damp the waves that a boundary sends to the body";
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++)
        if (m->group && distances_of(a, setup->baseline, m->group).high > a->nearest)
            return "it would damp the waves of a boundary that moves, far from the body";
    return NULL;
}

Status absorption_build(Pool *pool, Case *setup, Error *error)
{
    const FlowDescription *flow = &setup->description->flow;
    double start = flow->absorbing_start;
    bool is_explicit = start > 0;
    if (!flow->absorbing_layer.value || (!setup->time_grid->set.count && !setup->marching))
        return STATUS_OK;

    Absorption *a = NEW(pool, Absorption, 1);
    const char *obstacle = find_obstacle(setup, a);
    if (is_explicit && !obstacle && setup->marching &&
        !absorption_march_frequencies(pool, setup).count)
        obstacle = "nothing gives its march a frequency";
    if (obstacle)
        return is_explicit
                   ? FAIL(error, "%s: this case can have no absorbing layer, as %s; remove the key",
                          flow->absorbing_layer.location, obstacle)
                   : STATUS_OK;
    if (is_explicit && start > a->far_field / 2)
        return FAIL(error,
                    "%s: an absorbing layer needs room before the far field; start it at %.3g or "
                    "less, or enlarge the mesh",
                    flow->absorbing_layer.location, a->far_field / 2);
    a->start = start;
    measure_elements(pool, setup->baseline, a);
    setup->absorption = a;
    return STATUS_OK;
}

/* The distance up to which the mesh resolves sound of this angular frequency. Elements are assumed
 * to grow with their distance. An element that is fine enough ceases to count quickly but not
 * abruptly, so that the layer depends continuously on the parameters. */
static double resolved_distance(const Case *setup, double omega)
{
    const Absorption *a = setup->absorption;
    double distance = INFINITY;
    for (const ElementSpan *span = a->spans; span < a->spans + a->span_count; span++) {
        double resolution = PHASE_PER_ORDER * setup->order / (omega * span->delay);
        distance = fmin(distance, span->distance * fmax(resolution, resolution * resolution *
                                                                        resolution * resolution));
    }
    return distance;
}

/* Rises smoothly from 0 at `low` to 1 at `high`. */
static double smoothstep(double value, double low, double high)
{
    double s = fmin(1, fmax(0, (value - low) / (high - low)));
    return s * s * (3 - 2 * s);
}

/* A wave decays by 2 / c times the integral of the rate on its way out and back. */
static AbsorbingLayer layer_between(const Absorption *a, double start, double end, double strength)
{
    return (AbsorbingLayer){.start = start,
                            .width = end - start,
                            .rate = strength * 1.5 * ATTENUATION * a->sound_speed / (end - start)};
}

AbsorbingLayer absorption_layer(const Case *setup, double frequency)
{
    const Absorption *a = setup->absorption;
    if (!a)
        return (AbsorbingLayer){0};
    double omega = 2 * M_PI * frequency, wavenumber = omega / (a->sound_speed * a->beta_squared);
    double latest = BOUNDARY_FRACTION * a->far_field;
    double earliest =
        a->start > 0 ? 2 * a->start : fmax(MIN_END_RATIO * a->nearest, MIN_END_PHASE / wavenumber);
    double end = fmin(fmax(resolved_distance(setup, omega), earliest), latest);
    if (a->start > 0)
        return layer_between(a, a->start, end, 1);
    double strength = smoothstep(wavenumber * latest, FADED_PHASE, UNFADED_PHASE) *
                      smoothstep(latest / a->nearest, MIN_END_RATIO - 1, MIN_END_RATIO);
    if (strength == 0)
        return (AbsorbingLayer){0};
    return layer_between(a, fmax(a->nearest, START_FRACTION * end), end, strength);
}

double absorption_rate(const Case *setup, AbsorbingLayer layer, const double x[3])
{
    if (layer.rate == 0)
        return 0;
    double depth = (distance_of(setup->absorption, x) - layer.start) / layer.width;
    return layer.rate * pow(fmin(fmax(depth, 0), FULL_WIDTHS), 2);
}
