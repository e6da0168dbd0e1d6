/* Whether interfaces fit their rows, and which inlets and outlets let waves out. */
#include "case/parts.h"

#include "base/vector.h"

static bool differ(double a, double b, double scale)
{
    return fabs(a - b) > PITCH_TOLERANCE * scale;
}

/* The distance between a row's periodic sides in the mesh at hand. */
static double mesh_pitch(const Case *setup, const Row *row)
{
    return setup->mesh->passage ? row_span(row) : row->pitch;
}

/* Whether a body's motion would carry it along. */
static const Motion *find_mover(const Case *setup, const Plane *plane)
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
    const Motion *mover = find_mover(setup, plane);
    const char *name = plane->group->name;
    if (case_row_faces(scratch, setup, number, plane->group).count < plane->group->count)
        return FAIL(error, "'%s' lies in several rows; give each its own group", name);
    if (mover)
        return FAIL(error,
                    "'%s' must stay in place, and the motion at %s moves it; keep the two apart",
                    name, mover->place);
    if (differ(vector_dot(row->velocity, plane->normal), 0, vector_length(row->velocity)))
        return FAIL(
            error,
            "the velocity %s of '%s' has a part of %.6g across '%s'; move the row along that line",
            text_position(2, row->velocity).text, row->name,
            vector_dot(row->velocity, plane->normal), name);
    double pitch = mesh_pitch(setup, row);
    if (pitch > 0 && (differ(plane->length, pitch, pitch) ||
                      differ(vector_dot(plane->normal, setup->pitchwise), 0, 1)))
        return FAIL(error,
                    "'%s' is %.9g long in the direction %s, and the periodic sides of '%s' are "
                    "%.9g apart in the "
                    "direction %s; make it span one pitch",
                    name, plane->length, text_position(2, plane->along).text, row->name, pitch,
                    text_position(2, setup->pitchwise).text);
    return STATUS_OK;
}

static Status check_sides_meet(const Case *setup, const Interface *interface, Error *error)
{
    const Plane *a = &interface->sides[0], *b = &interface->sides[1];
    const Row *first = &setup->rows[interface->rows[0]], *second = &setup->rows[interface->rows[1]];
    double length = fmax(a->length, b->length),
           turn = vector_distance(a->normal, (double[3]){-b->normal[0], -b->normal[1]});
    if (turn > PITCH_TOLERANCE)
        return FAIL(error, "'%s' faces %s and '%s' faces %s; the two sides must face each other",
                    a->group->name, text_position(2, a->normal).text, b->group->name,
                    text_position(2, b->normal).text);
    if (differ(a->level, -b->level, length))
        return FAIL(
            error, "'%s' at %s and '%s' at %s do not meet: they %s %.6g; put both on one line",
            a->group->name, mesh_face_position(setup->mesh, a->group->members[0]).text,
            b->group->name, mesh_face_position(setup->mesh, b->group->members[0]).text,
            a->level + b->level < 0 ? "leave a gap of" : "overlap by", fabs(a->level + b->level));
    if (first->pitch > 0 && second->pitch > 0)
        return STATUS_OK;
    if (first->speed != second->speed && !interface->mixes)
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

static Status check_schemes(const Case *setup, const Interface *interface, Error *error)
{
    SCRATCH_POOL(scratch);
    const Row *first = &setup->rows[interface->rows[0]], *second = &setup->rows[interface->rows[1]];
    if (interface->mixes || first->pitch == 0 || second->pitch == 0 || !setup->marching ||
        !differ(row_span(first), row_span(second), row_span(first)))
        return STATUS_OK;
    return FAIL(error, "a march needs equal sectors, and '%s' spans %.9g where '%s' spans %.9g; %s",
                first->name, row_span(first), second->name, row_span(second),
                suggest_passages(scratch, setup));
}

Status planes_check_interfaces(Case *setup, Error *error)
{
    for (Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count; i++) {
        for (int s = 0; s < 2; s++)
            i->rows[s] = case_face_row(setup, i->sides[s].group->members[0]);
        if (check_plane(setup, &i->sides[0], error) != STATUS_OK ||
            check_plane(setup, &i->sides[1], error) != STATUS_OK ||
            check_sides_meet(setup, i, error) != STATUS_OK)
            return FAIL_AT(error, "%s", i->place);
    }
    return STATUS_OK;
}

/* Unless it is told, it lets waves out where it spans a pitch. */
static Status open_boundary(Pool *pool, const Case *setup, Boundary *boundary, Error *error)
{
    const Entry *entry = boundary->reflecting;
    int reflects = 0;
    if (entry && text_choose(pool, entry->text, "off|on", &reflects, error) != STATUS_OK)
        return FAIL_AT(error, "%s: reflecting", entry->place);
    bool is_periodic = setup->rows[case_face_row(setup, boundary->group->members[0])].pitch > 0;
    if (reflects || (!entry && (!is_periodic || setup->timeline->held)))
        return STATUS_OK;
    Plane *plane = NEW(pool, Plane, 1);
    if (plane_find(setup->mesh, boundary->group, plane, error) != STATUS_OK ||
        check_plane(setup, plane, error) != STATUS_OK)
        return entry ? FAIL_AT(error, "%s: reflecting = off", entry->place) : STATUS_OK;
    if (entry && !is_periodic && setup->marching)
        return FAIL(error,
                    "%s: a march lets waves out only between periodic sides; remove it, or use "
                    "type = farfield",
                    entry->place);
    boundary->plane = plane;
    return STATUS_OK;
}

Status planes_complete(Pool *pool, Case *setup, Error *error)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if (check_schemes(setup, i, error) != STATUS_OK)
            return FAIL_AT(error, "%s", i->place);
    for (Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count; b++)
        if (b->type->opening)
            TRY(open_boundary(pool, setup, b, error));
    bool is_tied = setup->interface_count;
    for (int b = 0; b < setup->boundary_count; b++)
        is_tied |= setup->boundaries[b].plane != NULL;
    for (int k = 0; k < setup->pair_count; k++)
        is_tied |= case_pair_lags(setup, &setup->pairs[k]);
    if (setup->timeline->held && (is_tied || setup->timeline->parts))
        return FAIL(error,
                    "prescribe_initial cannot go with an interface, a phase lag, rows of their own "
                    "frequencies or "
                    "reflecting = off, which tie the instants together; remove it from [time]");
    return STATUS_OK;
}
