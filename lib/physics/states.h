/* The functions of a state that are never differentiated, and so are no kernels. Equations has the
 * contracts of the first five. */
#pragma once

#include "physics/physics.h"

double flow_signal_speed(const Physics *physics, const RealPoint *point);
bool flow_allows_change(const Physics *physics, const double before[], const double after[]);
double convection_diffusion_signal_speed(const Physics *physics, const RealPoint *point);
ResidualScales ode_residual_scales(const Physics *physics, int count, const RealPoint means[],
                                   bool is_unsteady);
bool ode_allows_change(const Physics *physics, const double before[], const double after[]);

/* The unit vector along which an inlet lets the flow in at a point of it. */
void flow_inflow_direction(const Physics *physics, const RealPoint *point, double direction[3]);

/* The derivative of an ODE's rate by u. */
double ode_rate_derivative(const Physics *physics, double u, double time);
