/* Cuts through curved elements. Each is divided into many small cells, along whose edges all is
 * taken to be linear. Neighbours that are divided alike are cut alike, and so leave no gaps. */
#pragma once

#include "element/basis.h"

/* A shape, divided `order` times along each side. */
typedef struct {
    Shape shape;
    int order, count;
    Points points;              /* of its lattice */
    Tabulation geometry;        /* a mesh's nodal basis there */
    int (*cells)[MAX_VERTICES]; /* [count]: the points at the vertices of each small shape */
} Dicing;

typedef struct {
    Dicing of[SHAPE_COUNT];
} Dicings;

const Dicings *dicings_new(Pool *pool, int order, int geometric_order);

/* The point of a solid's dicing that is a point of that of one of its sides. */
int dicing_side_point(const Dicings *dicings, Shape solid, int side, int point);

/* Numbers at a point: coordinates of any kind, and values. */
typedef struct {
    double of[6];
} Corner;

/* The edges of a polygon, in any order. */
typedef struct {
    int count;
    Corner ends[2 * MAX_SIDES][2];
} Outline;

/* Of a cell of a triangle or a quadrilateral, with these corners at its lattice. */
void outline_of_cell(const Dicing *dicing, int cell, const Corner corners[], Outline *outline);

/* Where one of the numbers has a level, in a cell of a solid with these corners at its lattice. The
 * outline may be empty. */
void cut_cell(const Dicing *dicing, int cell, const Corner corners[], int key, double level,
              Outline *outline);

/* The same for a polygon. Gives the two ends of each chord in turn, as the number `along` rises,
 * and returns how many ends there are. */
int cut_outline(const Outline *outline, int key, double level, int along,
                Corner ends[2 * MAX_SIDES]);

Corner corner_between(const Corner *from, const Corner *to, double share);
