/* The commands of post. The table in main.c lists them, and each is in the file of its name:
 * post span is in table_span.c, post plot span in plot_span.c, and post vtk in write_vtk.c. */
#pragma once

#include "figure.h"
#include "request.h"

/* Fills a table, which main.c prints. */
typedef Status Tabulator(const Request *request, Table **table, Error *error);
Tabulator tabulate_series, tabulate_spectrum, tabulate_surface, tabulate_span;
Tabulator tabulate_history, tabulate_error;
Tabulator tabulate_gradient, tabulate_sensitivity, tabulate_optimization, tabulate_shape;

/* Fills a figure of curves, which main.c draws. */
typedef Status Plotter(const Request *request, Figure *figure, Error *error);
Plotter plot_series, plot_loop;        /* plot_series.c */
Plotter plot_spectrum, plot_indicator; /* plot_spectrum.c */
Plotter plot_table, plot_states;       /* plot_fluid.c */
Plotter plot_surface, plot_span, plot_history;
Plotter plot_gradient, plot_sensitivity, plot_optimization, plot_shape;

/* Writes the request's output file itself. */
typedef Status Writer(const Request *request, Error *error);
Writer write_info, write_case, write_vtk;
Writer plot_field, plot_mesh; /* plot_field.c */
