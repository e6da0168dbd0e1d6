/* Between a problem's vectors and the states that datasets hold. */
#pragma once

#include "hdg/problem.h"
#include "model/state.h"

/* The timeline must outlive the state. */
State *transfer_export(Pool *pool, const Space *space, const TimeGrid *time_grid,
                       const double vector[]);

/* Projects a state of any order, at its own instants. */
double *transfer_import(Pool *pool, const Space *space, const State *state);

/* Projects a state of any order and any frequencies. */
double *transfer_project(Pool *pool, const Problem *problem, const State *state);

/* Projects the state that formulas give, at one instant of the vector. */
Status transfer_formulas(const Problem *problem, const PrescribedData *prescribed_data, int instant,
                         double vector[], Error *error);

/* The same for [initial]. Where that is uniform and not held, a turbulent flow gets boundary
 * layers. */
Status transfer_guess(const Problem *problem, int instant, double vector[], Error *error);

/* Lays those layers, and the turbulence of [initial], over a flow whose walls slip. */
Status transfer_add_layers(const Problem *problem, double vector[], Error *error);

/* Makes a state fit to start from. With oversampling it becomes a sum of the timeline's waves. And
 * if a projection has overshot, as to a negative pressure, it is drawn towards the free stream
 * until the fluid admits it. */
Status transfer_make_physical(const Problem *problem, double vector[], Error *error);
