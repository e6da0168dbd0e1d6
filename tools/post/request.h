/* What the user has asked of post: the dataset, the command's arguments and the options. */
#pragma once

#include "rectangle.h"

#include "base/tool.h"
#include "io/dataset/dataset.h"
#include "output/quantity.h"

typedef struct {
    Pool *pool;
    const Dataset *dataset;
    Words arguments; /* the operands that follow the command */
    const char *output;
    int samples;          /* evenly spaced output times; 0 asks for the instants */
    double time;          /* the one output time; NaN without --time */
    double frequency;     /* a march is analysed at its harmonics; 0 for the case's set */
    int passages;         /* of the row with the largest pitch; 0 without --passages */
    int contours;         /* the number of contour lines in a picture */
    int points;           /* along the span; 0 without --points */
    double span;          /* the fraction of the span at which to cut a 3D row, or NaN */
    bool meridional;      /* a picture shows the mean over the pitch */
    const char *measured; /* the path of measurements to plot beside profiles, or null */
    Rectangle view;       /* the part of the plane to draw; zero without --view */
    Interval range;       /* of the colour bar; zero without --range */
} Request;

/* Finds the body whose boundaries the first argument names. */
Status request_body(const Request *request, Body *body, Error *error);

/* Fails if the dataset has no adjoint solution. */
Status request_adjoint(const Request *request, const AdjointSolution **adjoint, Error *error);

/* Checks the options that select what a picture shows, and reads the texts of --view and --range,
 * which may be null. */
Status request_read_picture_options(const char *view_option, const char *range_option,
                                    Request *request, Error *error);

/* Fails if a table has gaps because a state lies outside the fluid's range. */
Status request_check_states(const Request *request, const Table *table, Error *error);
