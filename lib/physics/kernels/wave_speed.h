/* Functions of one characteristic speed, for flows and for convection-diffusion. */
#pragma once

#include "physics/kernels/scalar.h"

/* An entropy fix: the stabilisation keeps each wave speed this fraction of the fastest away from
 * zero. Without it, the trace of a face along the flow would be undetermined. */
static const double WAVE_FLOOR = 0.05;

/* 1 for a wave that enters through a face, and 0 for one that leaves, with a smooth change between.
 * `speed` is along the outward normal. */
static inline scalar incoming_switch(scalar speed, scalar fastest)
{
    return smooth_step(0.5 - 25 * speed * inverse(fastest));
}

/* The eigenvalue of an operator for a wave of speed a and stabilisation tau. */
static inline scalar operator_eigenvalue(CharacteristicOperatorKind kind, scalar a, scalar tau)
{
    switch (kind) {
    case OPERATOR_STABILIZATION:
        return tau;
    case OPERATOR_UPWIND:
        return a * inverse(tau);
    case OPERATOR_STANDING_WAVE:
        return tau - a * a * inverse(tau);
    default:
        return a;
    }
}
