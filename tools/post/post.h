/* What the commands of post share. */
#pragma once

#include "base/tool.h"
#include "figure.h"
#include "io/dataset/dataset.h"
#include "output/quantity.h"
#include "window.h"

typedef struct {
    Pool *pool;
    const Dataset *dataset;
    Words arguments; /* after the command */
    const char *output;
    int samples;          /* 0 asks for the instants */
    double time;          /* NaN unless one was asked for */
    double frequency;     /* at whose harmonics to analyse a march; 0 leaves it to the case */
    int passages;         /* of the row with the largest pitch; 0 unless they were asked for */
    int contours;         /* lines in a picture */
    int points;           /* along the span; 0 unless they were asked for */
    double span;          /* at which to cut a 3D row; NaN for nowhere */
    bool meridional;      /* a picture shows the mean over the pitch */
    const char *measured; /* a file to draw beside profiles, or null */
    Window window;        /* of a picture, and ... */
    Interval range;       /* ... of its colours; zero unless they were asked for */
} Request;

/* The dataset's state on its problem. */
typedef struct {
    const Space *space;
    const Problem *problem;
    const double *vector;
} View;

/* At all instants; or, unless `time` is NaN, at that moment alone. A view keeps its space. */
Status view_open(const Request *request, Pool *pool, double time, View *view, Error *error);

/* Takes a view of one moment that many spans along the pitch, in the mesh's own place. */
Status view_shift(const Request *request, Pool *pool, int spans, View *view, Error *error);

/* Visits the views that make up the mean over time, each with its share. Within a view, a row's
 * instants count by the first row of its analysis. A march has the mean of its last period, or else
 * its end; and a request for one time has that alone. */
typedef void Visitor(void *context, const View *view, double share);
Status view_average(const Request *request, Visitor *visit, void *context, Error *error);

/* Fails for a field whose mean over one pitch says nothing of the whole wheel. */
Status check_pitch_mean(const Case *setup, const OutputType *output, Error *error);

/* The moments of a timeline that the request asks for: one time, evenly spaced samples, or the
 * instants. Samples of a march cover its last period, or all of it. Rows with timelines of their
 * own get even steps through the time in which all repeat. */
int request_times(const Request *request, const TimeGrid *time_grid, double **times);

/* That of the row in which the faces lie; or, if they lie in several, the whole. */
const TimeGrid *faces_time_grid(const Dataset *dataset, const Group *faces);

/* The moments at which to show a whole dataset: as a series, alone, and as an animation. If it
 * `wraps`, the passages that leave the picture are replaced, and it repeats as seen from rest. */
int scene_times(const Request *request, bool wraps, double **times);
double scene_moment(const Request *request, bool wraps);
int scene_frames(const Request *request, bool wraps, double **times);

/* Fails if a table has gaps because the fluid lacks a state. */
Status request_check_states(const Request *request, const Table *table, Error *error);

/* Fails on a time that a march has not kept. */
Status check_time(const TimeGrid *time_grid, double time, Error *error);

/* Warns, once, if the moments of a march lie too far apart to interpolate values [count][width]. */
void doubt_interpolation(const TimeGrid *time_grid, double time, const double values[],
                         int64_t width);

/* A quantity in time. */
typedef struct {
    Column column;
    const TimeGrid *time_grid;
    const double *values; /* at its instants */
} Series;

/* Whether the text names a part of a [motion], as pitch and heave:GROUP do; and its series. `steps`
 * are those of a march, or null. */
bool travel_is_named(const char *text);
Status travel_series(const Request *request, const char *text, const TimeGrid *steps,
                     Series *series, Error *error);

/* Those of a quantity that has these in SI; with mach, in terms of the free stream and the mesh's
 * unit of length. `setup` may be null. */
const char *shown_units(Pool *pool, const Case *setup, const char *si);

/* One for each argument. */
Status series_evaluate(const Request *request, Series **series, Error *error);

/* Their spectra, in one table. */
Status spectrum_of_series(const Request *request, Series all[], Table **table, Error *error);

typedef Status Tabulator(const Request *request, Table **table, Error *error);
Tabulator tabulate_series, tabulate_spectrum, tabulate_surface, tabulate_history, tabulate_error;
Tabulator tabulate_span;

/* A line of names, and lines of numbers. Those that are missing are NaN. */
Status measured_read(Pool *pool, const char *path, Table **table, Error *error);

Tabulator tabulate_gradient, tabulate_sensitivity, tabulate_optimization, tabulate_shape;

/* An objective's derivative with respect to a displacement of these faces, per unit area:
 * [nodes][3], along the normal, and zero off the faces. */
double *sensitivity_vectors(Pool *pool, const Dataset *dataset, int objective, const Group *faces);

/* Such as adjoint_density, and adjoint_density_2 for the second objective. */
const char *adjoint_name(Pool *pool, const Physics *physics, int objective, int component);

/* With the columns of a point of a boundary: its time if any, position, normal and area. */
Table *surface_table(Pool *pool, const Case *setup, bool has_time);

/* That of the groups in the first argument. */
Status request_body(const Request *request, Body *body, Error *error);

/* Fails if the dataset has none. */
Status request_adjoint(const Request *request, const AdjointSolution **adjoint, Error *error);

/* A curve's nodes, in the order of a coordinates file. */
Table *shape_of_chain(Pool *pool, const Case *setup, const Mesh *mesh, const Group *chain);

typedef Status Writer(const Request *request, Error *error);
Writer write_info, write_vtk, write_case, draw_field, draw_mesh;

/* The texts of --view and --range, which may be null. */
Status picture_read_options(const char *view, const char *range, Request *request, Error *error);

typedef Status Plotter(const Request *request, Figure *figure, Error *error);
Plotter plot_series, plot_spectrum, plot_surface, plot_history, plot_table, plot_states;
Plotter plot_loop, plot_indicator, plot_gradient, plot_sensitivity, plot_optimization, plot_shape;
Plotter plot_span;
