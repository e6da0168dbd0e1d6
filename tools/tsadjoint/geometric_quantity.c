/* Areas, volumes and thicknesses of a body, with their gradients. */
#include "geometric_quantity.h"

#include "base/formula.h"
#include "base/vec3.h"
#include "design/quality.h"
#include "model/shaping.h"

#include <string.h>

/* The largest thickness is sought among this many stations along the chord. */
enum { STATIONS = 200 };

/* Returns F . normal for a field F whose divergence is 1, so that by the divergence theorem the
 * flux of F is the enclosed volume. Sets the derivatives with respect to the position and the
 * normal, which must be zero on entry.
 *
 * Without a machine axis, F = (x_k - origin) e_k. With an axis, F = r theta e_theta, which
 * crosses neither hub nor shroud. */
static double unit_flux(const GeometricQuantity *quantity, double reference_angle,
                        const double x[3], const double normal[3], double by_position[3],
                        double by_normal[3])
{
    const Periodicity *axis = &quantity->periodicity;
    if (!axis->is_rotational) {
        by_position[quantity->axis] = normal[quantity->axis];
        by_normal[quantity->axis] = x[quantity->axis] - quantity->origin;
        return vec3_dot(by_normal, normal);
    }
    double angle = periodicity_coordinate(axis, x, reference_angle) - reference_angle;
    double circumferential[3], across[3];
    transform_velocity((PeriodicTransform){*axis, 1}, x, circumferential);
    vec3_cross(normal, axis->direction, across);
    vec3_add(by_position, angle, across);
    vec3_add(by_position,
             vec3_dot(circumferential, normal) / vec3_dot(circumferential, circumferential),
             circumferential);
    vec3_add(by_normal, angle, circumferential);
    return vec3_dot(by_normal, normal);
}

/* The volume, or in 2D the area, that one connected part encloses. The normal points out of the
 * fluid and so into the body, which is why the weights are negated. */
static double part_volume(const GeometricQuantity *quantity, const Group *part, const Mesh *mesh,
                          double factor, double nodes_adjoint[][3])
{
    SCRATCH_POOL(scratch);
    Points rules[SHAPE_COUNT] = {{0}};
    Tabulation tables[SHAPE_COUNT];
    double sum = 0;
    double center[3];
    mesh_face_center(quantity->body.mesh, *part->members, center);
    double reference_angle = periodicity_coordinate(&quantity->periodicity, center, 0);
    for (int k = 0; k < part->count; k++) {
        int face = part->members[k], nodes[MAX_FACE_NODES];
        Shape shape = mesh_face_shape(mesh, face);
        if (!rules[shape].count) {
            rules[shape] = points_quadrature(scratch, shape, mesh->dim * mesh->order);
            tables[shape] = basis_nodal(scratch, shape, mesh->order, rules[shape]);
        }
        double face_adjoint[MAX_FACE_NODES][3] = {{0}};
        for (int p = 0; p < rules[shape].count; p++) {
            double weight = -rules[shape].weights[p];
            double normal[3], by_position[3] = {0}, by_normal[3] = {0};
            Mapping map = mesh_face_map(mesh, face, &tables[shape], p, normal);
            Mapping map_adjoint = {0};
            sum += weight * unit_flux(quantity, reference_angle, map.position, normal, by_position,
                                      by_normal);
            vec3_add(map_adjoint.position, weight, by_position);
            vec3_add(map_adjoint.cofactor[2], weight, by_normal); /* this cofactor is the normal */
            basis_reverse(&tables[shape], p, &map, &map_adjoint, face_adjoint);
        }
        if (!nodes_adjoint)
            continue;
        for (int n = mesh_face_nodes(mesh, face, nodes); n--;)
            for (int d = 0; d < mesh->dim; d++)
                nodes_adjoint[nodes[n]][d] += factor * face_adjoint[n][d];
    }
    return sum;
}

static double enclosed_volume(const GeometricQuantity *quantity, const Mesh *mesh, double factor,
                              double nodes_adjoint[][3])
{
    double sum = 0;
    for (int p = 0; p < quantity->body.parts.count; p++)
        sum += part_volume(quantity, &quantity->body.parts.items[p], mesh, factor, nodes_adjoint);
    return sum;
}

/* Finds the centre of the bounding box of a curve's ends or a surface's rim. For a closed body
 * it gives the centre of the first face. An end or an edge of the rim belongs to one face alone,
 * so it does not cancel in an exclusive or over all faces. */
static void find_rim_center(const Mesh *mesh, const Group *faces, double middle[3])
{
    SCRATCH_POOL(scratch);
    int *parity = NEW(scratch, int, mesh->node_count); /* not 0 on the rim */
    for (int k = 0; k < faces->count; k++) {
        int vertices[MAX_SIDE_VERTICES];
        int count = mesh_face_vertices(mesh, faces->members[k], vertices);
        for (int v = 0; v < count; v++) {
            int next = vertices[(v + 1) % count], previous = vertices[(v + count - 1) % count];
            parity[vertices[v]] ^= count == 2 ? 1 : (1 + next) ^ (1 + previous);
        }
    }
    mesh_face_center(mesh, faces->members[0], middle);
    for (int d = 0; d < 3; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < mesh->node_count; n++)
            if (parity[n]) {
                low = fmin(low, mesh->nodes[n][d]);
                high = fmax(high, mesh->nodes[n][d]);
            }
        if (low <= high)
            middle[d] = (low + high) / 2;
    }
}

/* The flat caps that would close an open body are missing from the flux integral. They add
 * nothing to it if the field's axis lies in their plane, and that axis is the one that gives the
 * largest integral. */
Status geometric_volume_new(Pool *pool, const Case *setup, const char *groups,
                            GeometricQuantity *quantity, Error *error)
{
    SCRATCH_POOL(scratch);
    GeometricQuantity candidate = {.kind = GEOMETRIC_VOLUME};
    double middle[3];
    double largest = -1;
    TRY(shaping_find_body(pool, setup, groups, &candidate.body, error));
    const Mesh *baseline = candidate.body.mesh;
    candidate.periodicity = shaping_passage_coordinates(scratch, setup, &candidate.body.faces).axis;
    *quantity = candidate;
    if (candidate.periodicity.is_rotational)
        return STATUS_OK;
    find_rim_center(baseline, &candidate.body.faces, middle);
    for (int k = 0; k < baseline->dim; k++) {
        candidate.axis = (1 + k) % baseline->dim;
        candidate.origin = middle[candidate.axis];
        double size = fabs(enclosed_volume(&candidate, baseline, 0, NULL));
        double round_off = k > 0 ? 1e-12 * pow(mesh_extent(baseline, NULL), baseline->dim) : 0;
        if (size > (1 + 1e-6) * largest + round_off) {
            largest = size;
            *quantity = candidate;
        }
    }
    return STATUS_OK;
}

/* A section is a level surface of x, y or z, which are 0 to 2, or of one of these. */
enum { SECTION_RADIUS = 3, SECTION_SPAN };

/* Reads one argument of a thickness: a fraction of the chord, or a section such as z=0.5. */
static Status read_station(const Mesh *mesh, char *text, double *fraction, int *axis, double *level,
                           Error *error)
{
    SCRATCH_POOL(scratch);
    char *equals = strchr(text, '=');
    if (!equals) {
        TRY(formula_number(text, fraction, error));
        return *fraction > 0 && *fraction < 1
                   ? STATUS_OK
                   : FAIL(error, "the fraction of the chord must lie between 0 and 1");
    }
    *equals = '\0';
    if (mesh->dim == 2 ||
        text_choose(scratch, text_trim(text), "x|y|z|r|span", axis, error) != STATUS_OK)
        return FAIL(error,
                    "a plane, as z=0.5, belongs to a 3D mesh, and names x, y or z; or r or span");
    return formula_number(equals + 1, level, error);
}

/* Maps the body to the blade-to-blade plane, so that the surface of this radius or span becomes
 * the plane z = level. */
static Status map_to_blade_plane(Pool *pool, const Case *setup, const Body *body, int section,
                                 double level, const Mesh **mapped, Error *error)
{
    const Mesh *mesh = body->mesh;
    PassageCoordinates passage =
        section == SECTION_SPAN ? shaping_passage_coordinates(pool, setup, &body->faces)
                                : passage_coordinates_cylindrical(&setup->periodicity, mesh->dim);
    if (!setup->periodicity.is_rotational)
        return FAIL(error, "r and span are taken about an axis, and the case has none; name a "
                           "plane, as z=0.5");
    if (section == SECTION_SPAN && !passage.end_walls[0])
        return FAIL(error, "the row has no hub and shroud to count a span between; give r instead");
    DesignBasis basis = design_basis_new(pool, *body);
    double(*nodes)[3] = pool_allocate(pool, (size_t)mesh->node_count, sizeof *nodes);
    double at[3];
    passage_locate(&passage, mesh->nodes[*basis.nodes], 0, at);
    at[PASSAGE_SPAN] = level;
    CoordinateBasis origin = passage_basis(&passage, at);
    for (const int *n = basis.nodes; n < basis.nodes + basis.node_count; n++)
        passage_to_blade_plane(&passage, origin.position, mesh->nodes[*n], nodes[*n]);
    *mapped = mesh_with_nodes(pool, mesh, nodes);
    return STATUS_OK;
}

Status geometric_thickness_new(Pool *pool, const Case *setup, const char *arguments,
                               double fraction, GeometricQuantity *quantity, Error *error)
{
    SCRATCH_POOL(scratch);
    char **parts;
    int count = text_split(scratch, arguments, ',', &parts);
    int axis = NONE;
    const char *groups = parts[0];
    double level = 0;
    for (int k = 1; k < count; k++)
        if (mesh_find_boundary(setup->baseline, parts[k], &(const Group *){0}, error) ==
                STATUS_OK &&
            strcmp(parts[k], "1") != 0)
            groups = pool_format(scratch, "%s, %s", groups, parts[k]);
        else
            TRY(read_station(setup->baseline, parts[k], &fraction, &axis, &level, error));
    count = fraction > 0 ? 1 : STATIONS;
    *quantity = (GeometricQuantity){.kind = fraction > 0 ? GEOMETRIC_THICKNESS
                                                         : GEOMETRIC_LARGEST_THICKNESS,
                                    .thickness_count = count,
                                    .thicknesses = NEW(pool, Thickness, count)};
    TRY(shaping_find_body(pool, setup, groups, &quantity->body, error));
    if (setup->baseline->dim == 3 && axis == NONE)
        return FAIL(error, "in 3D a thickness needs the plane of its section, as in (%s, %s=0.5)",
                    groups, setup->periodicity.is_rotational ? "span" : "z");
    const Mesh *mapped = quantity->body.mesh;
    bool is_mapped = axis >= SECTION_RADIUS;
    int plane_axis = axis == NONE ? 0 : axis;
    if (is_mapped) {
        TRY(map_to_blade_plane(scratch, setup, &quantity->body, axis, level, &mapped, error));
        plane_axis = 2;
    }
    Profile profile = profile_new(scratch, mapped, &quantity->body.faces, plane_axis, level);
    if (!profile.count)
        return FAIL(error, "the plane does not cut '%s'; choose one between its ends", groups);
    bool has_two_sides = false;
    for (int k = 0; k < count; k++)
        has_two_sides |= profile_thickness(&profile, fraction > 0 ? fraction : (k + 0.5) / STATIONS,
                                           &quantity->thicknesses[k]);
    if (is_mapped)
        for (int k = 0; k < count; k++)
            thickness_align(&quantity->thicknesses[k], quantity->body.mesh->nodes);
    return has_two_sides ? STATUS_OK
                         : FAIL(error,
                                "'%s' has no two sides to measure between; name the groups that go "
                                "round a body",
                                groups);
}

GeometricQuantity geometric_quality_new(Pool *pool, const Case *setup)
{
    GeometricQuantity quantity = {.kind = GEOMETRIC_QUALITY, .body = shaping_body(pool, setup)};
    quantity.thickness_count = body_thicknesses(pool, &quantity.body, &quantity.thicknesses);
    return quantity;
}

static double b_spline(double distance)
{
    double outer = fmax(0, 2 - fabs(distance)), inner = fmax(0, 1 - fabs(distance));
    return (outer * outer * outer - 4 * inner * inner * inner) / 6;
}

/* The weights of the cubic B-spline quasi-interpolant, which reproduces cubics. */
static double spline_weight(double distance)
{
    return (8 * b_spline(distance) - b_spline(distance - 1) - b_spline(distance + 1)) / 6;
}

static double spline_value(const double values[STATIONS], double at)
{
    double sum = 0;
    for (int k = (int)fmax(0, at - 3); k < STATIONS && k < at + 3; k++)
        sum += spline_weight(at - k) * values[k];
    return sum;
}

/* The maximum of a spline through the stations' thicknesses, found by bisection. Unlike the
 * maximum of the stations themselves, it has no kink where it passes from one station to the
 * next. */
static double largest_thickness(const GeometricQuantity *quantity, const Mesh *mesh, double factor,
                                double nodes_adjoint[][3])
{
    double values[STATIONS];
    int top = 0;
    for (int k = 0; k < STATIONS; k++) {
        values[k] = thickness_value(&quantity->thicknesses[k], mesh->nodes);
        top = values[k] > values[top] ? k : top;
    }
    double at = fmax(3, fmin(STATIONS - 4, top));
    for (int halvings = 1; halvings < 40; halvings++)
        at += ldexp(spline_value(values, at + 1e-3) > spline_value(values, at - 1e-3) ? 1 : -1,
                    -halvings);
    if (nodes_adjoint)
        for (int k = 0; k < STATIONS; k++)
            thickness_reverse(&quantity->thicknesses[k], factor * spline_weight(at - k),
                              nodes_adjoint);
    return spline_value(values, at);
}

static double joined_value(const GeometricQuantity *quantity, const Mesh *mesh, double factor,
                           double nodes_adjoint[][3])
{
    if (quantity->kind == GEOMETRIC_VOLUME)
        return enclosed_volume(quantity, mesh, factor, nodes_adjoint);
    if (quantity->kind == GEOMETRIC_LARGEST_THICKNESS)
        return largest_thickness(quantity, mesh, factor, nodes_adjoint);
    if (nodes_adjoint)
        thickness_reverse(quantity->thicknesses, factor, nodes_adjoint);
    return thickness_value(quantity->thicknesses, mesh->nodes);
}

double geometric_quantity_value(const GeometricQuantity *quantity, const Mesh *mesh, double factor,
                                double nodes_adjoint[][3])
{
    SCRATCH_POOL(scratch);
    if (quantity->kind == GEOMETRIC_QUALITY)
        return mesh_quality(mesh, &quantity->body, quantity->thickness_count, quantity->thicknesses,
                            factor, nodes_adjoint);
    double(*joined_adjoint)[3] =
        nodes_adjoint ? pool_allocate(scratch, (size_t)mesh->node_count, sizeof *joined_adjoint)
                      : NULL;
    double value =
        joined_value(quantity, body_join(scratch, &quantity->body, mesh), factor, joined_adjoint);
    if (nodes_adjoint)
        body_join_reverse(&quantity->body, joined_adjoint, nodes_adjoint);
    return value;
}
