/* The state at which transport correlations are evaluated, and the terms that their formulas have
 * in common. All of them carry a complex step. */
#pragma once

#include "thermo/complex_step.h"
#include "thermo/correlation.h"
#include "thermo/equation.h"

/* A state, and the parts of viscosity and conductivity that have already been evaluated there. */
typedef struct {
    const EquationOfState *equation;
    ComplexStep density, temperature;
    double steps[2];            /* the imaginary parts of ln(density) and ln(temperature) */
    Taylor residual;            /* of the Helmholtz energy over RT */
    ComplexStep ideal_capacity; /* the dilute gas's cv / R */
    ComplexStep dilute_viscosity, viscosity;
    ComplexStep dilute; /* the dilute part of the property being evaluated */
} TransportState;

/* A derivative of the residual Helmholtz energy, `by_x` times with respect to ln(density) and
 * `by_y` times with respect to ln(temperature). */
static inline ComplexStep residual_derivative(const TransportState *state, int by_x, int by_y)
{
    return cstep_derivative(&state->residual, by_x, by_y, state->steps);
}

/* (dp/drho) / RT at constant temperature. At the critical point it is kept just above zero. */
static inline ComplexStep isothermal_stiffness(const TransportState *state)
{
    ComplexStep value = 1 + residual_derivative(state, 1, 0) + residual_derivative(state, 2, 0);
    return creal(value) > 1e-10 ? value : 1e-10;
}

/* (dp/dT) / (rho R) at constant density. */
static inline ComplexStep thermal_pressure_factor(const TransportState *state)
{
    return 1 + residual_derivative(state, 1, 0) + residual_derivative(state, 1, 1);
}

ComplexStep series_sum(Series series, ComplexStep u, ComplexStep v);

/* Omega22 of the Lennard-Jones potential: Neufeld, Janzen and Aziz, J. Chem. Phys. 57 (1972). */
ComplexStep lennard_jones_collision_integral(ComplexStep reduced_temperature);

/* The formula of one CorrelationForm. */
typedef ComplexStep CorrelationFormula(const Correlation *correlation, const TransportState *state);
