/* Filling triangles with pixels. */
#include "raster.h"

/* In pixels. Neighbours may divide a curved edge differently, and would leave specks between. */
static const double OVERLAP = 0.25;

Raster raster_new(Pool *pool, Window window, int width, int height)
{
    Raster raster = {window, width, height, NEW(pool, double, (width * height))};
    for (int k = 0; k < width * height; k++)
        raster.values[k] = NAN;
    return raster;
}

/* The centres of pixels lie at whole numbers. */
static Vertex in_pixels(const Raster *raster, Vertex vertex)
{
    Window window = raster->window;
    return (Vertex){raster->width * (vertex.x - window.x.low) / interval_length(window.x) - 0.5,
                    raster->height * (vertex.y - window.y.low) / interval_length(window.y) - 0.5,
                    vertex.value};
}

/* Twice the area that a point spans with an edge. */
static double sweep(Vertex from, Vertex to, double x, double y)
{
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

/* A pixel that lies just outside is painted only if nothing else has painted it. */
static void paint_pixel(const Vertex corners[3], double sign, const double margins[3], int x, int y,
                        double *pixel)
{
    double sum = 0, total = 0;
    for (int k = 0; k < 3; k++) {
        double weight = sign * sweep(corners[(k + 1) % 3], corners[(k + 2) % 3], x, y);
        if (weight < (isnan(*pixel) ? -margins[k] : 0))
            return;
        weight = weight > 0 ? weight : 0;
        sum += weight * corners[k].value;
        total += weight;
    }
    *pixel = sum / total;
}

static void paint_triangle(const Raster *raster, Vertex a, Vertex b, Vertex c)
{
    Vertex corners[3] = {in_pixels(raster, a), in_pixels(raster, b), in_pixels(raster, c)};
    double area = sweep(corners[0], corners[1], corners[2].x, corners[2].y), margins[3];
    Window box = WINDOW_EMPTY;
    for (int k = 0; k < 3; k++) {
        Vertex from = corners[(k + 1) % 3], to = corners[(k + 2) % 3];
        margins[k] = OVERLAP * hypot(to.x - from.x, to.y - from.y);
        window_add(&box, (double[]){from.x, from.y});
    }
    box = window_common(window_widen(box, OVERLAP),
                        (Window){{0, raster->width - 1}, {0, raster->height - 1}});
    if (area == 0 || box.x.low > box.x.high || box.y.low > box.y.high)
        return;
    for (int y = (int)ceil(box.y.low); y <= box.y.high; y++)
        for (int x = (int)ceil(box.x.low); x <= box.x.high; x++)
            paint_pixel(corners, copysign(1, area), margins, x, y,
                        &raster->values[y * raster->width + x]);
}

void raster_paint(const Raster *raster, Shape shape, int order, const Vertex vertices[])
{
    const Vertex *below = vertices;
    bool narrows = shape == SHAPE_TRIANGLE;
    for (int line = 0, cells = order; line < order; line++, cells -= narrows) {
        const Vertex *above = below + cells + 1;
        for (int i = 0; i < cells; i++) {
            paint_triangle(raster, below[i], below[i + 1], above[i]);
            if (i + narrows < cells)
                paint_triangle(raster, below[i + 1], above[i + 1], above[i]);
        }
        below = above;
    }
}
