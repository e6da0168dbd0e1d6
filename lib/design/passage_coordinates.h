/* The curvilinear coordinates q in which a blade row changes its shape. About a machine axis
 * they are the meridional coordinate, the angle theta and the fraction of the span. Hub and
 * shroud are then coordinate surfaces, and periodic boundaries differ by a constant in theta.
 * Without an axis the coordinates are x, y and z. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

enum { PASSAGE_MERIDIONAL, PASSAGE_THETA, PASSAGE_SPAN };

/* The hub or the shroud, as a curve in the meridional plane. */
typedef struct EndWall EndWall;

typedef struct {
    Periodicity axis; /* the machine axis; unless it is rotational, q is Cartesian */
    /* Unit vectors of the meridional plane, as (axial, radial). The meridional coordinate is
     * measured along the passage, and the height across it. */
    double along[2], across[2];
    /* The hub and the shroud, as heights. If they are null, the third coordinate is the height
     * itself. */
    const EndWall *end_walls[2];
} PassageCoordinates;

/* Cylindrical coordinates: the axial coordinate, the angle and the radius; in 2D, the radius and
 * the angle. */
PassageCoordinates passage_coordinates_cylindrical(const Periodicity *periodicity, int dim);

/* Fits hub and shroud to `faces`, which are surfaces of revolution. Returns cylindrical
 * coordinates unless the faces make two curves that run along the axis, the radius or a diagonal
 * between those. */
PassageCoordinates passage_coordinates_fit(Pool *pool, const Mesh *mesh,
                                           const Periodicity *periodicity, const Group *faces);

/* Exchanges hub and shroud. passage_coordinates_fit takes the wall of lesser height for the hub. */
void passage_swap_end_walls(PassageCoordinates *passage);

/* The third coordinate of a point of the meridional plane. `axial` is measured along
 * axis.direction. The coordinates must have an axis. */
double passage_span(const PassageCoordinates *passage, double axial, double radius);

/* Sets `at` to the coordinates q(x). The angle is within half a turn of `reference_angle`. */
void passage_locate(const PassageCoordinates *passage, const double x[3], double reference_angle,
                    double at[3]);

/* The local basis of the coordinates at one point. */
typedef struct {
    double position[3];
    double tangents[3][3];  /* the covariant basis: row k is dx / dq_k */
    double gradients[3][3]; /* the contravariant basis: row k is grad q_k */
} CoordinateBasis;

/* The basis at the coordinates `at`. */
CoordinateBasis passage_basis(const PassageCoordinates *passage, const double at[3]);

/* The basis at the Cartesian point x. */
CoordinateBasis passage_basis_at_point(const PassageCoordinates *passage, const double x[3]);

/* Replaces a straight displacement d from x by x(q + dq) - x, where dq_k = grad q_k . d. A point
 * that starts to move along a coordinate surface then stays on that surface. */
void passage_curve_displacement(const PassageCoordinates *passage, const double x[3],
                                double displacement[3]);

/* Replaces a force f at `from` by the force at `to` that has the same covariant components,
 * f . dx/dq_k. From the end of a curved displacement to its start, this is the transpose of the
 * derivative of passage_curve_displacement. */
void passage_transfer_force(const PassageCoordinates *passage, const double from[3],
                            const double to[3], double force[3]);

/* Maps a surface of constant span conformally to the blade-to-blade plane. The result is
 * (r0 m', r0 theta, span), where m' is the integral of dm / r. Both m' and theta count from
 * `origin`, whose radius is r0. */
void passage_to_blade_plane(const PassageCoordinates *passage, const double origin[3],
                            const double x[3], double mapped[3]);
