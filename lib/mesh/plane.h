/* A straight boundary of a 2D mesh, along which a flow can be split into waves. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    const Group *group;
    double normal[3], level; /* out of the mesh, and how far along that it lies */
    double along[3];         /* see plane_orient */
    double start, length;    /* along that */
} Plane;

/* Of a vector's two senses, gives the unit vector that has y rising, or else x, or else z. */
void plane_orient(const double vector[3], double unit[3]);

/* Fails unless the faces make one straight line, and each has evenly spaced nodes. */
Status plane_find(const Mesh *mesh, const Group *group, Plane *plane, Error *error);

/* Where a face's first and second vertex lie along it. */
void plane_face_ends(const Plane *plane, const Mesh *mesh, int face, double ends[2]);

/* The point of it that lies that far along. */
void plane_point(const Plane *plane, double distance, double x[3]);
