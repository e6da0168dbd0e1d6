/* Level sets of a coordinate in curved elements. An element is subdivided into small cells, along
 * whose edges everything is interpolated linearly. Neighbours with the same subdivision are cut at
 * the same points, so the cut has no gaps. */
#pragma once

#include "element/basis.h"

/* A reference shape, divided into `order` steps along each edge. */
typedef struct {
    Shape shape;
    int order, count;
    Points points;              /* the lattice of that order */
    Tabulation geometry;        /* the mesh's nodal basis at the points */
    int (*cells)[MAX_VERTICES]; /* [count]: the points at the vertices of each small shape */
} Subdivision;

typedef struct {
    Subdivision of[SHAPE_COUNT];
} Subdivisions;

const Subdivisions *subdivisions_new(Pool *pool, int order, int geometric_order);

/* The index in a 3D shape's lattice of a point of the lattice of one of its sides. */
int subdivision_side_point(const Subdivisions *subdivisions, Shape solid, int side, int point);

/* The numbers that are interpolated along edges: coordinates of any kind, and field values. Each
 * user defines what the entries mean. */
typedef struct {
    double of[6];
} CutVertex;

/* The edges of a polygon, in any order. */
typedef struct {
    int count;
    CutVertex ends[2 * MAX_SIDES][2];
} CutPolygon;

/* A cell of a subdivided triangle or quadrilateral. `vertices` are at the subdivision's points. */
void polygon_of_cell(const Subdivision *subdivision, int cell, const CutVertex vertices[],
                     CutPolygon *polygon);

/* The polygon on which of[coordinate] = level, in a cell of a subdivided 3D shape. `vertices` are
 * at the subdivision's points. The polygon may be empty. */
void cut_cell(const Subdivision *subdivision, int cell, const CutVertex vertices[], int coordinate,
              double level, CutPolygon *polygon);

/* The segments on which of[coordinate] = level, in a polygon. Gives the two ends of each segment in
 * turn, sorted by of[along], and returns the number of ends. */
int cut_polygon(const CutPolygon *polygon, int coordinate, double level, int along,
                CutVertex ends[2 * MAX_SIDES]);

CutVertex cut_vertex_between(const CutVertex *from, const CutVertex *to, double fraction);
