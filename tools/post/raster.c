/* Rasterising triangles, with barycentric interpolation. */
#include "raster.h"

/* How far a triangle may paint beyond its edges, in pixels. Neighbours may subdivide a curved edge
 * differently, and would otherwise leave unpainted pixels between them. */
static const double OVERLAP = 0.25;

Raster raster_new(Pool *pool, Rectangle view, int width, int height)
{
    Raster raster = {view, width, height, NEW(pool, double, (width * height))};
    for (int k = 0; k < width * height; k++)
        raster.values[k] = NAN;
    return raster;
}

/* The centres of pixels lie at whole numbers. */
static RasterVertex in_pixels(const Raster *raster, RasterVertex vertex)
{
    Rectangle view = raster->view;
    return (RasterVertex){raster->width * (vertex.x - view.x.low) / interval_length(view.x) - 0.5,
                          raster->height * (vertex.y - view.y.low) / interval_length(view.y) - 0.5,
                          vertex.value};
}

/* Twice the signed area of the triangle that a point forms with an edge. */
static double edge_function(RasterVertex from, RasterVertex to, double x, double y)
{
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

/* A pixel that lies just outside is painted only if nothing else has painted it. */
static void paint_pixel(const RasterVertex corners[3], double sign, const double margins[3], int x,
                        int y, double *pixel)
{
    double sum = 0, total = 0;
    for (int k = 0; k < 3; k++) {
        double weight = sign * edge_function(corners[(k + 1) % 3], corners[(k + 2) % 3], x, y);
        if (weight < (isnan(*pixel) ? -margins[k] : 0))
            return;
        weight = weight > 0 ? weight : 0;
        sum += weight * corners[k].value;
        total += weight;
    }
    *pixel = sum / total;
}

static void paint_triangle(const Raster *raster, RasterVertex a, RasterVertex b, RasterVertex c)
{
    RasterVertex corners[3] = {in_pixels(raster, a), in_pixels(raster, b), in_pixels(raster, c)};
    double area = edge_function(corners[0], corners[1], corners[2].x, corners[2].y);
    double margins[3];
    Rectangle box = RECTANGLE_EMPTY;
    for (int k = 0; k < 3; k++) {
        RasterVertex from = corners[(k + 1) % 3], to = corners[(k + 2) % 3];
        margins[k] = OVERLAP * hypot(to.x - from.x, to.y - from.y);
        rectangle_add(&box, (double[]){from.x, from.y});
    }
    box = rectangle_intersection(rectangle_widen(box, OVERLAP),
                                 (Rectangle){{0, raster->width - 1}, {0, raster->height - 1}});
    if (area == 0 || box.x.low > box.x.high || box.y.low > box.y.high)
        return;
    for (int y = (int)ceil(box.y.low); y <= box.y.high; y++)
        for (int x = (int)ceil(box.x.low); x <= box.x.high; x++)
            paint_pixel(corners, copysign(1, area), margins, x, y,
                        &raster->values[y * raster->width + x]);
}

void raster_paint(const Raster *raster, Shape shape, int order, const RasterVertex vertices[])
{
    const RasterVertex *below = vertices;
    bool is_triangle = shape == SHAPE_TRIANGLE;
    for (int row = 0, cells = order; row < order; row++, cells -= is_triangle) {
        const RasterVertex *above = below + cells + 1;
        for (int i = 0; i < cells; i++) {
            paint_triangle(raster, below[i], below[i + 1], above[i]);
            if (i + is_triangle < cells)
                paint_triangle(raster, below[i + 1], above[i + 1], above[i]);
        }
        below = above;
    }
}
