/* The discrete problem (D x I)(M u) + R(u) = b: a space, a time grid with its derivative matrix D,
 * and the geometry and prescribed values of each element at each instant. hdg/residual.h writes out
 * the equations.
 *
 * A vector of the problem holds a vector of the space for each instant in turn. A blade row may
 * have fewer instants than the problem. The rest are idle in that row: the state there is not read,
 * and residuals and steps are zero.
 *
 * A single time level of a moving mesh has no other instants from which D could find how M changes.
 * Its R holds the exact (dM/dt) u instead, and so D u - stage_rhs stands for du/dt. */
#pragma once

#include "hdg/absorber.h"
#include "hdg/coupling.h"
#include "hdg/geometry.h"
#include "mesh/nearest.h"

/* The data of one element at one instant. */
typedef struct {
    Geometry *geometry; /* shared between instants where the mesh is at rest */
    double *prescribed; /* for each quadrature block, [points][its prescribed values] */
    double *gcl_source; /* the matrix of geometry_gcl_source; null where the mesh is at rest */
} ElementInstant;

typedef struct {
    const Space *space;
    const TimeGrid *time_grid;
    size_t size;
    const InterfaceConditions *interfaces; /* null if there are no coupling terms */
    const CouplingOperations *coupling;    /* the operations on `interfaces` */
    const double *stage_rhs; /* in a stage of a march, b is M times this vector; else null */
    Placement *placements;   /* the nodes' positions and velocities, [instants] */
    Walls *walls;            /* [rows][instants], if the equations use the wall distance */
    Pool *wall_pool;
    ElementInstant *element_instants; /* [elements][instants] */
    double *norm_weights;             /* [space->size]: see hdg/norm.h */
    double norm_terms;                /* the number of terms in the norm's mean */
    double *signal_rates;             /* [elements]: the signal speed over the element's size */
    const Absorber *absorber;         /* null if no waves are absorbed */
} Problem;

/* The largest number of quadrature points that an element has. */
int problem_max_points(const Space *space);

static inline const ElementInstant *problem_element_instant(const Problem *problem, int element,
                                                            int instant)
{
    return &problem->element_instants[(size_t)element * problem->time_grid->count + instant];
}

/* The time grid of an element's blade row. */
static inline const TimeGrid *problem_time_grid(const Problem *problem, int element)
{
    return time_grid_part(problem->time_grid, problem->space->cells[element].row);
}

static inline const Row *problem_row(const Problem *problem, int element)
{
    return &problem->space->rows[problem->space->cells[element].row];
}

/* The positions of an element's nodes at an instant, in the frame of its row. */
void problem_element_nodes(const Problem *problem, int element, int instant, double nodes[][3]);

/* Places a point at x in the frame of an element's row, by row_locate. */
void problem_locate(const Problem *problem, int element, int instant, const double x[3],
                    RealPoint *point);
/* Evaluates prescribed data at a point that problem_locate has placed, by row_evaluate. */
Status problem_evaluate(const Problem *problem, int element, const PrescribedData *prescribed_data,
                        RealPoint *point, Error *error);

/* Applies time_grid_filter to a vector of the problem, and clears its idle instants. */
void problem_filter(const Problem *problem, double x[]);

/* The discrete time derivative of an element's quadrature weights: D times the weights, [volume
 * points]. */
void problem_weight_rates(const Problem *problem, int element, int instant, double weight_rate[]);

/* The result of a search. `element` is the mesh's number, or NONE if nothing was found. */
typedef struct {
    int element, instant;
} ElementLocation;

/* Chooses among the ranks' results: the one of greatest strength, and among equals the first. */
ElementLocation problem_agree_on(const Problem *problem, ElementLocation own, double strength);
