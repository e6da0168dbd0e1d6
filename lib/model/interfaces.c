/* Checking that interfaces fit their rows, and choosing the non-reflecting inlets and outlets. */
#include "model/interfaces.h"

#include "base/vec3.h"
#include "model/rows.h"

static bool differ(double a, double b, double scale)
{
    return fabs(a - b) > PITCH_TOLERANCE * scale;
}

/* The distance between a row's periodic sides in the mesh at hand. */
static double mesh_pitch(const Case *setup, const Row *row)
{
    return setup->mesh->passage ? row_sector_width(row) : row->pitch;
}

/* The motion that would move some node of a plane, or null. */
static const Motion *motion_of_plane(const Case *setup, const Plane *plane)
{
    for (const Motion *m = setup->motions; m < setup->motions + setup->motion_count; m++) {
        SCRATCH_POOL(scratch);
        bool *own = NEW(scratch, bool, setup->mesh->node_count),
             *body = NEW(scratch, bool, setup->mesh->node_count);
        if (!m->group)
            return m;
        mesh_mark_nodes(setup->mesh, plane->group, own);
        mesh_mark_nodes(setup->mesh, m->group, body);
        for (int n = 0; n < setup->mesh->node_count; n++)
            if (own[n] && body[n])
                return m;
    }
    return NULL;
}

static Status check_plane(const Case *setup, const Plane *plane, Error *error)
{
    SCRATCH_POOL(scratch);
    int number = case_face_row(setup, plane->group->members[0]);
    const Row *row = &setup->rows[number];
    const Motion *motion = motion_of_plane(setup, plane);
    const char *name = plane->group->name;
    if (case_row_faces(scratch, setup, number, plane->group).count < plane->group->count)
        return FAIL(error, "'%s' lies in several rows; give each its own group", name);
    if (motion)
        return FAIL(error,
                    "'%s' must stay in place, and the motion at %s moves it; keep the two apart",
                    name, motion->location);
    double velocity[3], tangent[3];
    int dim = setup->mesh->dim;
    transform_velocity(row->motion, row->motion.periodicity.center, velocity);
    periodicity_tangent(&plane->periodicity, tangent);
    double across = vec3_dot(velocity, plane->normal), sideways = vec3_dot(velocity, plane->span);
    across = fabs(across) > fabs(sideways) ? across : sideways;
    if (differ(across, 0, vec3_length(velocity)))
        return FAIL(error,
                    "the velocity %s of '%s' has a part of %.6g across '%s'; move the row along %s",
                    text_position(dim, velocity).text, row->name, across, name,
                    dim == 2 ? "that line" : "its pitch");
    double pitch = mesh_pitch(setup, row);
    if (pitch > 0 && setup->periodicity.is_rotational && differ(plane->length, pitch, pitch))
        return FAIL(error, "'%s' spans %s, and '%s' %s; make it span one pitch", name,
                    case_pitch_text(setup, plane->length).text, row->name,
                    case_pitch_text(setup, pitch).text);
    if (pitch > 0 && (differ(plane->length, pitch, pitch) ||
                      !periodicity_compare(&plane->periodicity, &setup->periodicity, INFINITY)))
        return FAIL(error,
                    "'%s' is %.9g long in the direction %s, and the periodic sides of '%s' are "
                    "%.9g apart in the direction %s; make it span one pitch",
                    name, plane->length, text_position(dim, tangent).text, row->name, pitch,
                    text_position(dim, setup->periodicity.direction).text);
    if (pitch == 0 && dim == 3 && !setup->periodicity.is_rotational)
        return FAIL(error,
                    "'%s' is a surface, and '%s' has neither periodic sides nor an axis to "
                    "take waves along; give it one of those",
                    name, row->name);
    return STATUS_OK;
}

static Status find_plane(const Case *setup, const Group *group, Plane *plane, Error *error)
{
    TRY(plane_find(setup->mesh, group, &setup->periodicity, plane, error));
    return check_plane(setup, plane, error);
}

static Status check_sides_meet(const Case *setup, const Interface *interface, Error *error)
{
    const Plane *a = &interface->sides[0], *b = &interface->sides[1];
    const Row *first = &setup->rows[interface->rows[0]], *second = &setup->rows[interface->rows[1]];
    double middle[3], opposite[3] = {0};
    int dim = setup->mesh->dim;
    plane_middle(a, middle);
    vec3_add(opposite, -1, b->normal);
    double length = fmax(a->length, b->length) * periodicity_radius(&a->periodicity, middle),
           misalignment = vec3_distance(a->normal, opposite);
    if (misalignment > PITCH_TOLERANCE)
        return FAIL(error, "'%s' faces %s and '%s' faces %s; the two sides must face each other",
                    a->group->name, text_position(dim, a->normal).text, b->group->name,
                    text_position(dim, b->normal).text);
    if (differ(a->level, -b->level, length))
        return FAIL(error,
                    "'%s' at %s and '%s' at %s do not meet: they %s %.6g; put both on one %s",
                    a->group->name, mesh_face_position(setup->mesh, a->group->members[0]).text,
                    b->group->name, mesh_face_position(setup->mesh, b->group->members[0]).text,
                    a->level + b->level < 0 ? "leave a gap of" : "overlap by",
                    fabs(a->level + b->level), plane_is_line(a) ? "line" : "surface");
    if (differ(a->low, b->low, a->high - a->low) || differ(a->high, b->high, a->high - a->low))
        return FAIL(error,
                    "'%s' reaches from %.9g to %.9g along the span, and '%s' from %.9g to %.9g; "
                    "give both one hub and one shroud",
                    a->group->name, a->low, a->high, b->group->name, b->low, b->high);
    if (first->pitch > 0 && second->pitch > 0)
        return STATUS_OK;
    if (first->speed != second->speed && !interface->is_mixing_plane)
        return FAIL(error,
                    "'%s' slides past '%s', and so both need periodic sides; give them those",
                    first->name, second->name);
    if (differ(a->length, b->length, length) || differ(a->start, b->start, length))
        return FAIL(error,
                    "'%s' reaches from %.9g to %.9g and '%s' from %.9g to %.9g; make them meet, or "
                    "give both rows "
                    "periodic sides",
                    a->group->name, a->start, a->start + a->length, b->group->name, b->start,
                    b->start + b->length);
    return STATUS_OK;
}

/* The fewest passages of each row that make one span, as text. */
static const char *suggest_passages(Pool *pool, const Case *setup)
{
    for (int count = 1; count <= 200; count++) {
        double span = count * setup->rows[setup->interfaces->rows[0]].pitch;
        const char *list = "";
        for (const Row *row = setup->rows; list && row < setup->rows + setup->row_count; row++)
            if (row->pitch > 0)
                list = differ(remainder(span, row->pitch), 0, span)
                           ? NULL
                           : pool_format(pool, "%s%s%.0f in [zone %s]", list, *list ? ", " : "",
                                         span / row->pitch, row->name);
        if (list)
            return pool_format(pool, "set passages = %s", list);
    }
    return "change the pitches so that whole numbers of passages fill one sector";
}

static Status check_equal_sectors(const Case *setup, const Interface *interface, Error *error)
{
    SCRATCH_POOL(scratch);
    const Row *first = &setup->rows[interface->rows[0]], *second = &setup->rows[interface->rows[1]];
    if (interface->is_mixing_plane || first->pitch == 0 || second->pitch == 0 || !setup->marching ||
        !differ(row_sector_width(first), row_sector_width(second), row_sector_width(first)))
        return STATUS_OK;
    return FAIL(error, "a march needs equal sectors, and '%s' spans %s where '%s' spans %s; %s",
                first->name, case_pitch_text(setup, row_sector_width(first)).text, second->name,
                case_pitch_text(setup, row_sector_width(second)).text,
                suggest_passages(scratch, setup));
}

Status interfaces_locate(Case *setup, Error *error)
{
    for (Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count; i++) {
        for (int s = 0; s < 2; s++)
            i->rows[s] = case_face_row(setup, i->sides[s].group->members[0]);
        if (find_plane(setup, i->sides[0].group, &i->sides[0], error) != STATUS_OK ||
            find_plane(setup, i->sides[1].group, &i->sides[1], error) != STATUS_OK ||
            check_sides_meet(setup, i, error) != STATUS_OK)
            return FAIL_AT(error, "%s", i->location);
        if (setup->periodicity
                .is_rotational) /* both sides measure their angles on the same branch */
            i->sides[1].start +=
                2 * M_PI * round((i->sides[0].start - i->sides[1].start) / (2 * M_PI));
    }
    return STATUS_OK;
}

/* By default an inlet or outlet is non-reflecting if it is a plane that spans a pitch. */
static Status make_nonreflecting(Pool *pool, const Case *setup, Boundary *boundary, Error *error)
{
    Setting reflecting = boundary->description->reflecting;
    bool is_explicit = reflecting.location;
    bool is_periodic = setup->rows[case_face_row(setup, boundary->group->members[0])].pitch > 0;
    if (reflecting.value || (!is_explicit && (!is_periodic || setup->time_grid->fixed_count)))
        return STATUS_OK;
    Plane *plane = NEW(pool, Plane, 1);
    if (find_plane(setup, boundary->group, plane, error) != STATUS_OK)
        return is_explicit ? FAIL_AT(error, "%s: reflecting = off", reflecting.location)
                           : STATUS_OK;
    if (is_explicit && !is_periodic && setup->marching)
        return FAIL(error,
                    "%s: a march lets waves out only between periodic sides; remove it, or use "
                    "type = farfield",
                    reflecting.location);
    boundary->plane = plane;
    boundary->is_nonreflecting = true;
    return STATUS_OK;
}

static Status set_radial_equilibrium(Pool *pool, const Case *setup, Boundary *outlet, Error *error)
{
    outlet->radial_equilibrium = (RadialEquilibrium)outlet->description->radial_equilibrium.value;
    if (outlet->radial_equilibrium == EQUILIBRIUM_OFF)
        return STATUS_OK;
    const char *location = outlet->description->radial_equilibrium.location;
    if (!setup->periodicity.is_rotational || setup->mesh->dim == 2)
        return FAIL(error,
                    "%s: radial_equilibrium needs a 3D mesh round an axis; remove it, or give "
                    "a [zone] an axis",
                    location);
    Plane *plane = NEW(pool, Plane, 1);
    outlet->plane = plane;
    return find_plane(setup, outlet->group, plane, error) == STATUS_OK
               ? STATUS_OK
               : FAIL_AT(error, "%s: radial_equilibrium", location);
}

Status interfaces_complete(Pool *pool, Case *setup, Error *error)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if (check_equal_sectors(setup, i, error) != STATUS_OK)
            return FAIL_AT(error, "%s", i->location);
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->open_boundary) {
            TRY(make_nonreflecting(pool, setup, b, error));
            TRY(set_radial_equilibrium(pool, setup, b, error));
        }
    bool is_coupled = setup->interface_count;
    for (int b = 0; b < setup->boundary_count; b++)
        is_coupled |= setup->boundaries[b].plane != NULL;
    for (int k = 0; k < setup->pair_count; k++)
        is_coupled |= case_pair_has_phase_lag(setup, &setup->pairs[k]);
    if (setup->time_grid->fixed_count && (is_coupled || setup->time_grid->parts))
        return FAIL(error,
                    "prescribe_initial cannot go with an interface, a phase lag, rows of their own "
                    "frequencies, radial_equilibrium or "
                    "reflecting = off, which couple the instants; remove it from [time]");
    return STATUS_OK;
}
