/* The discrete problem (D x I)(M u) + R(u) = b: a space, a timeline, and all that is fixed at each
 * element and instant. A vector of the problem is one of the space for each instant in turn.
 * A blade row may have fewer instants than the problem. In its idle ones a state is not looked at,
 * and residuals and steps are zero.
 *
 * A lone moment of a moving mesh has no neighbours from which D could learn how M changes. Its R
 * holds the exact (dM/dt) u instead, and so its D u - known stands for du/dt. */
#pragma once

#include "hdg/absorber.h"
#include "hdg/coupling.h"
#include "hdg/geometry.h"
#include "mesh/nearest.h"

typedef struct {
    Geometry *geometry; /* shared between instants where the mesh is at rest */
    double *prescribed; /* for each patch, [points][its given values] */
    double *gcl_source; /* a mass matrix: see geometry_gcl_source; null where the mesh is at rest */
} ElementInstant;

typedef struct {
    const Space *space;
    const TimeGrid *time_grid;
    size_t size;
    const InterfaceConditions *interfaces; /* null if there are none */
    const CouplingOperations *coupling;    /* the operations on `interfaces` */
    const double *known;                   /* b is M times this vector; null for none */
    Placement *placements;                 /* [instants] */
    Walls *walls; /* [rows][instants], for equations that want their distance */
    Pool *wall_pool;
    ElementInstant *frames; /* [elements][instants] */
    double *weights; /* [space->size]: these make the norm a mean of relative flux imbalances */
    double terms;    /* in that mean */
    double *rates;   /* [elements]: how often a signal crosses each in unit time */
    const Absorber *absorber; /* null if no waves are absorbed */
} Problem;

/* The quadrature points of the largest element. */
int problem_max_points(const Space *space);

static inline const ElementInstant *problem_element_instant(const Problem *problem, int element,
                                                            int instant)
{
    return &problem->frames[(size_t)element * problem->time_grid->count + instant];
}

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

/* row_locate in an element's row, and row_evaluate at such a point. */
void problem_locate(const Problem *problem, int element, int instant, const double x[3],
                    RealPoint *point);
Status problem_evaluate(const Problem *problem, int element, const PrescribedData *prescribed_data,
                        RealPoint *point, Error *error);

/* time_grid_filter, on a vector of the problem. It also clears the idle instants. */
void problem_filter(const Problem *problem, double x[]);

/* D times the weights of an element's volume points. */
void problem_weight_rates(const Problem *problem, int element, int instant, double weight_rate[]);

/* Where a search found something; `element` is the mesh's, or NONE if nowhere. */
typedef struct {
    int element, instant;
} Location;

/* The strongest of the ranks' finds, and of those the first. */
Location problem_agree_on(const Problem *problem, Location own, double strength);
