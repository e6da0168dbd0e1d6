/* Which links a case has. */
#include "interface/conditions.h"

#include "interface/radial_equilibrium.h"
#include "model/rows.h"

#include <math.h>
#include <string.h>

/* The most waves to either side of zero: at an interface, and for each passage of an inlet or
 * outlet. Shorter ones are taken for plane at the first, and feel the given values at the others.
 */
enum { MOST_WAVES = 64, OPEN_WAVES = 8, MOST_OPEN_WAVES = 48 };

typedef struct {
    Pool *pool;
    InterfaceConditions *ties;
    const Case *setup;
} Builder;

static double line_frequency(const InterfaceCondition *tie, int line)
{
    return line ? tie->time_grid->set.values[line - 1] : 0;
}

static const Row *row_of(const Builder *b, int tie)
{
    return &b->setup->rows[b->ties->items[tie].seam.row];
}

static double line_wavenumber(const Builder *b, int tie, int line)
{
    return line ? row_wavenumber(row_of(b, tie), line_frequency(&b->ties->items[tie], line)) : 0;
}

static void tabulate_transforms(Pool *pool, InterfaceCondition *tie)
{
    const TimeGrid *t = tie->time_grid;
    tie->analysis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    tie->synthesis = NEW(pool, double complex, (1 + t->set.count) * t->count);
    for (int k = 0; k <= t->set.count; k++)
        for (int n = 0; n < t->count; n++) {
            tie->analysis[k * t->count + n] =
                k ? t->analysis[(2 * k - 1) * t->count + n] - I * t->analysis[2 * k * t->count + n]
                  : t->analysis[n];
            tie->synthesis[k * t->count + n] =
                cexp(2 * M_PI * I * line_frequency(tie, k) * t->times[n]);
        }
}

static void find_place(const Case *setup, InterfaceCondition *tie)
{
    const Plane *plane = tie->seam.plane;
    RealPoint *place = &tie->place;
    plane_middle(plane, place->position);
    prescribed_evaluate(&setup->everywhere, setup->physics.dim, 0, place, &(Error){{0}});
    case_turn_prescribed(setup, periodicity_to_meridian(&plane->periodicity, place->position),
                         place->given);
    memcpy(place->normal, plane->normal, sizeof plane->normal);
    tie->radius = periodicity_radius(&plane->periodicity, place->position);
    place->size = tie->radius * plane->length / plane_faces_along(plane, setup->baseline);
}

static int add_tie(const Builder *b, CoupledBoundary seam)
{
    InterfaceConditions *ties = b->ties;
    InterfaceCondition *tie = APPEND(b->pool, ties->items, ties->count);
    *tie = (InterfaceCondition){seam, time_grid_part(ties->time_grid, seam.row), ties->width,
                                .partner = ties->count - 1};
    ties->width += ties->space->components * seam.size;
    tabulate_transforms(b->pool, tie);
    if (seam.plane)
        find_place(b->setup, tie);
    return ties->count - 1;
}

static bool is_marched(const InterfaceConditions *ties)
{
    return ties->space->setup->marching && ties->time_grid->time_scale > 0;
}

/* The wave is in the frame of the tie's row. A march takes it for plane: see echoes.h. */
static int add_rule(const Builder *b, int tie, CharacteristicOperatorKind kind, Wave wave)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    CharacteristicOperator rule = {
        kind, .omega = 2 * M_PI * (wave.frequency + wave.wavenumber * row_of(b, tie)->speed),
        .kappa = is_marched(b->ties) ? 0 : -2 * M_PI * wave.wavenumber / own->radius};
    periodicity_tangent(&own->seam.plane->periodicity, rule.along);
    *APPEND(b->pool, b->ties->rules, b->ties->rule_count) = (InterfaceOperator){rule, tie};
    return b->ties->rule_count - 1;
}

/* `link` has all but these, and its factor is multiplied. */
static void add_link(const Builder *b, int tie, CouplingTerm link, InterfaceField field, int rule,
                     double factor)
{
    InterfaceCondition *own = &b->ties->items[tie];
    link.field = field;
    link.rule = rule;
    link.factor *= factor;
    *APPEND(b->pool, own->links, own->link_count) = link;
}

static void link_mortar(const Builder *b, int tie, int source, const Mortar *mortar, int rule,
                        double penalty)
{
    for (int k = 0; k <= b->ties->items[tie].time_grid->set.count; k++) {
        CouplingTerm across = {k,
                               k,
                               .source = source,
                               .factor = 1,
                               .wavenumber = line_wavenumber(b, tie, k),
                               .mortar = mortar};
        add_link(b, tie, across, INTERFACE_FLUX, NONE, 1);
        add_link(b, tie, across, INTERFACE_TRACE, rule, penalty);
        add_link(b, tie, (CouplingTerm){k, k, .source = tie, .factor = 1}, INTERFACE_TRACE, rule,
                 -penalty);
    }
}

/* The faces match, so any penalty gives the same solution. */
static void tie_lagging_sides(const Builder *b, int row)
{
    const Case *setup = b->setup;
    FacePair *pairs = NULL;
    Group sides[2] = {{0}};
    int count = 0;
    for (const FacePair *pair = setup->pairs; pair && pair < setup->pairs + setup->pair_count;
         pair++)
        if (case_face_row(setup, pair->face) == row && case_pair_lags(setup, pair)) {
            *APPEND(b->pool, pairs, count) = *pair;
            *APPEND(b->pool, sides[0].members, sides[0].count) = pair->face;
            *APPEND(b->pool, sides[1].members, sides[1].count) = pair->image;
        }
    if (!count)
        return;
    int first = add_tie(b, coupled_boundary_new(b->pool, b->ties->space, sides[0]));
    add_tie(b, coupled_boundary_new(b->pool, b->ties->space, sides[1]));
    for (int s = 0; s < 2; s++) {
        Mortar mortar = mortar_of_pairs(b->pool, b->ties->space, count, pairs, s);
        link_mortar(b, first + s, first + 1 - s, pool_copy(b->pool, &mortar, 1, sizeof mortar),
                    NONE, setup->physics.speed);
    }
}

/* The waves that a tie's row has at one line, up to its finest. The mean is real, so its waves of
 * negative wavenumber are implied. Returns their count. */
static int list_waves(Pool *pool, const Builder *b, int tie, int line, Wave **waves)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    const Row *row = row_of(b, tie);
    double span = row_span(row), base = line_wavenumber(b, tie, line) * span,
           limit = own->seam.finest;

    int count = 0;
    *waves = NULL;
    for (int n = line ? (int)ceil(-limit * span - base - 1e-6) : 0; n + base <= limit * span + 1e-6;
         n++) {
        double wavenumber = fabs(n + base) > 1e-8 ? (n + base) / span : 0;
        *APPEND(pool, *waves, count) = (Wave){line_frequency(own, line), wavenumber};
    }
    return count;
}

/* A link from a wave of a seam to itself. Each wave stands for its conjugate too, and a coefficient
 * at a frequency is twice that of either. */
static CouplingTerm wave_link(const Builder *b, int tie, int line, Wave wave)
{
    return (CouplingTerm){
        line,
        line,
        .source = tie,
        .factor = !line && wave.wavenumber != 0 ? 2 : 1,
        .wavenumber = wave.wavenumber,
        .wave = circumferential_mode_new(b->pool, &b->ties->items[tie].seam, wave.wavenumber)};
}

/* The mean keeps the given values, and so its link has no weight. */
static void link_opening(const Builder *b, int tie, CharacteristicOperatorKind kind)
{
    for (int k = 0; k <= b->ties->items[tie].time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        int count = list_waves(scratch, b, tie, k, &waves);
        for (const Wave *wave = waves; wave && wave < waves + count; wave++)
            add_link(b, tie, wave_link(b, tie, k, *wave), INTERFACE_WAVES,
                     add_rule(b, tie, kind, *wave), k || wave->wavenumber != 0);
    }
}

static void tie_opening(const Builder *b, const Boundary *boundary)
{
    const Row *row = &b->setup->rows[case_face_row(b->setup, boundary->group->members[0])];
    CoupledBoundary *rings;
    int count =
        coupled_boundaries_of_planes(b->pool, b->ties->space, 1, boundary->plane,
                                     fmin(OPEN_WAVES * row->passages, MOST_OPEN_WAVES), &rings);
    for (int k = 0, first = b->ties->count; k < count; k++) {
        int tie = add_tie(b, rings[k]);
        if (boundary->lets_waves_out)
            link_opening(b, tie,
                         boundary->type->opening == OPEN_BOUNDARY_INLET ? OPERATOR_OPEN_INLET
                                                                        : OPERATOR_OPEN_OUTLET);
        if (boundary->radial_equilibrium == EQUILIBRIUM_OFF)
            continue;
        for (int source = 0, rule = add_rule(b, tie, OPERATOR_BALANCE, (Wave){0}); source < count;
             source++)
            add_link(b, tie,
                     (CouplingTerm){.source = first + source,
                                    .factor = 1,
                                    .wave = radial_equilibrium_between(b->pool, count, rings,
                                                                       boundary->radial_equilibrium,
                                                                       source, k)},
                     INTERFACE_SWIRL, rule, 1);
    }
}

/* Turns a wave's link to the other side of its interface. False if that row lacks the wave. A
 * march has all waves, and its slip gives their phase. */
static bool find_match(const Builder *b, int tie, Wave wave, CouplingTerm *link)
{
    int source = b->ties->items[tie].partner;
    const InterfaceCondition *other = &b->ties->items[source];
    const Row *row = row_of(b, source);
    double shift = wave.wavenumber * (row_of(b, tie)->speed - row->speed),
           frequency = wave.frequency + shift;
    bool is_steady = is_marched(b->ties) || fabs(frequency) <= 1e-5 * fabs(shift);
    int line = is_steady ? 0 : 1 + frequencies_find(other->time_grid->set, fabs(frequency));
    double own = copysign(1, frequency) * line_wavenumber(b, source, line);
    if ((!line && !is_steady) || fabs(remainder((wave.wavenumber - own) * row_span(row), 1)) > 1e-4)
        return false;
    link->source = source;
    link->source_line = line;
    link->is_mirrored = frequency < 0 && !is_marched(b->ties);
    link->factor *= (link->line ? 2.0 : 1.0) / (line ? 2 : 1);
    link->wave.tests = circumferential_mode_new(b->pool, &other->seam, wave.wavenumber).tests;
    return true;
}

/* Every wave gets the plane form of the rule for one that is not shared, and then what its own rule
 * differs by. */
static void link_waves(const Builder *b, int tie, bool mixes)
{
    const InterfaceCondition *own = &b->ties->items[tie];
    int upwind = add_rule(b, tie, OPERATOR_UPWIND, (Wave){0}),
        slack = add_rule(b, tie, OPERATOR_SLACK, (Wave){0});
    int absorb = add_rule(b, tie, OPERATOR_ABSORB, (Wave){0});
    for (int k = 0; k <= own->time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        add_link(b, tie, (CouplingTerm){k, k, .source = tie, .factor = 1}, INTERFACE_CONVECTION,
                 NONE, -1);
        add_link(b, tie, (CouplingTerm){k, k, .source = tie, .factor = 1}, INTERFACE_WAVES, absorb,
                 1);
        for (int count = list_waves(scratch, b, tie, k, &waves); count--;) {
            CouplingTerm self = wave_link(b, tie, k, waves[count]), across = self;
            bool is_mean = !k && waves[count].wavenumber == 0;
            if ((mixes && !is_mean) || !find_match(b, tie, waves[count], &across)) {
                add_link(b, tie, self, INTERFACE_WAVES,
                         add_rule(b, tie, OPERATOR_OBLIQUE, waves[count]), 1);
                continue;
            }
            add_link(b, tie, across, INTERFACE_FLUX, NONE, 1);
            add_link(b, tie, across, INTERFACE_CONVECTION, upwind, -1);
            add_link(b, tie, across, INTERFACE_WAVES, slack, 1);
            add_link(b, tie, self, INTERFACE_CONVECTION, NONE, 1);
            add_link(b, tie, self, INTERFACE_CONVECTION, upwind, -1);
            add_link(b, tie, self, INTERFACE_WAVES, slack, -1);
            add_link(b, tie, self, INTERFACE_WAVES, absorb, -1);
        }
    }
}

/* Whether the two sides can be compared point by point at each instant. */
static bool meet_pointwise(const Builder *b, int first, int second)
{
    const Row *row = row_of(b, first), *other = row_of(b, second);
    const TimeGrid *line = b->ties->items[first].time_grid;
    if (!plane_is_line(b->ties->items[first].seam.plane))
        return false;
    if (row->pitch == 0 || other->pitch == 0 || is_marched(b->ties))
        return true;
    double span = row_span(row);
    bool meet = row->speed == other->speed && fabs(span - row_span(other)) < 1e-6 * span &&
                line->set.count == b->ties->items[second].time_grid->set.count;
    for (int k = 1; meet && k <= line->set.count; k++)
        meet = line_frequency(&b->ties->items[first], k) ==
                   line_frequency(&b->ties->items[second], k) &&
               fabs(remainder((line_wavenumber(b, first, k) - line_wavenumber(b, second, k)) * span,
                              1)) < 1e-6;
    return meet;
}

static void tie_rings(const Builder *b, const Interface *interface, const CoupledBoundary rings[2])
{
    int first = add_tie(b, rings[0]);
    add_tie(b, rings[1]);
    InterfaceCondition *sides = &b->ties->items[first];
    sides[0].place.size = fmin(sides[0].place.size, sides[1].place.size);
    sides[1].place = sides[0].place;
    sides[1].radius = sides[0].radius;
    memcpy(sides[1].place.normal, interface->sides[1].normal, sizeof(double[3]));
    for (int s = 0; s < 2; s++) {
        sides[s].partner = first + 1 - s;
        if (interface->mixes || !meet_pointwise(b, first, first + 1)) {
            link_waves(b, first + s, interface->mixes);
            continue;
        }
        sides[s].sliding = NEW(b->pool, Mortar, 1);
        link_mortar(b, first + s, first + 1 - s, sides[s].sliding,
                    add_rule(b, first + s, OPERATOR_STABILIZATION, (Wave){0}), 1);
    }
}

static void tie_interface(const Builder *b, const Interface *interface)
{
    CoupledBoundary *rings;
    int most = MOST_WAVES * (is_marched(b->ties) && !interface->mixes
                                 ? b->setup->rows[interface->rows[0]].passages
                                 : 1);
    int count =
        coupled_boundaries_of_planes(b->pool, b->ties->space, 2, interface->sides, most, &rings);
    for (int k = 0; k < count; k++)
        tie_rings(b, interface, &rings[2 * k]);
}

static Group find_suppliers(Pool *pool, const InterfaceConditions *ties, int row)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = ties->space->setup->mesh;
    bool *is_source = NEW(scratch, bool, ties->count),
         *is_listed = NEW(scratch, bool, mesh->element_count);
    for (const InterfaceCondition *tie = ties->items; tie < ties->items + ties->count; tie++)
        for (int k = 0; k < tie->link_count && tie->seam.row == row; k++)
            is_source[tie->links[k].source] |= tie->links[k].field == INTERFACE_FLUX;
    Group elements = {0};
    for (int t = 0; t < ties->count; t++)
        for (int k = 0; k < ties->items[t].seam.faces.count && is_source[t]; k++) {
            int e = mesh->faces[ties->items[t].seam.faces.members[k]].element[0];
            if (!is_listed[e] && space_cell(ties->space, e) != NONE)
                *APPEND(pool, elements.members, elements.count) = space_cell(ties->space, e);
            is_listed[e] = true;
        }
    return elements;
}

InterfaceConditions *interface_conditions_new(Pool *pool, const Space *space,
                                              const TimeGrid *time_grid)
{
    const Case *setup = space->setup;
    if (time_grid->is_sampled ||
        (!setup->marching && !time_grid->set.count && time_grid->time_scale > 0))
        return NULL;
    InterfaceConditions *ties = NEW(pool, InterfaceConditions, 1);
    *ties = (InterfaceConditions){space, time_grid, .suppliers = NEW(pool, Group, setup->row_count),
                                  .motion_pool = pool_new(pool)};
    Builder b = {pool, ties, setup};
    for (int r = 0; r < setup->row_count; r++)
        tie_lagging_sides(&b, r);
    for (int k = 0; k < setup->interface_count; k++)
        tie_interface(&b, &setup->interfaces[k]);
    for (int k = 0; k < setup->boundary_count; k++)
        if (setup->boundaries[k].plane)
            tie_opening(&b, &setup->boundaries[k]);
    for (int r = 0; r < setup->row_count; r++)
        ties->suppliers[r] = find_suppliers(pool, ties, r);
    ties->echo = NEW(pool, double, ties->width);
    interface_conditions_move(ties);
    return ties->count ? ties : NULL;
}

void interface_conditions_move(const InterfaceConditions *ties)
{
    const Row *rows = ties->space->setup->rows;
    pool_clear(ties->motion_pool);
    for (InterfaceCondition *tie = ties->items; tie && tie < ties->items + ties->count; tie++) {
        const CoupledBoundary *source = &ties->items[tie->partner].seam;
        const Row *own = &rows[tie->seam.row], *other = &rows[source->row];
        tie->slip = is_marched(ties) ? (other->speed - own->speed) * ties->time_grid->times[0] : 0;
        if (tie->sliding)
            *tie->sliding = mortar_between(ties->motion_pool, ties->space, &tie->seam, source,
                                           tie->slip, own->pitch > 0 ? row_span(other) : 0);
    }
}
