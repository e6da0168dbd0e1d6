/* Lagging: how old the Jacobian and its factors are. Both are costly, so both are reused.
 *
 * The *matrix* is the Jacobian plus the pseudo-time term. These invariants hold:
 *
 * 1. The Jacobian is current only if it was linearised about the present state, or the problem is
 *    linear. It is one step old only if exactly one Newton step has changed the state since.
 * 2. The factors are current, or partly so, only if the matrix has not changed since they were
 *    made. A change of the state alone does not change the matrix.
 * 3. Factors are renewed in part only if the last full factorisation succeeded, and both that one
 *    and the present matrix belong to the terminal phase.
 *
 * Only the transitions below may change the members. A zeroed Lagging is the initial state. */
#pragma once

#include <stdbool.h>

typedef enum { JACOBIAN_STALE, JACOBIAN_ONE_STEP_OLD, JACOBIAN_CURRENT } JacobianAge;

typedef enum {
    FACTORS_ABSENT,
    FACTORS_STALE,
    FACTORS_PARTLY_CURRENT, /* the parts that hardly change near a solution are older */
    FACTORS_CURRENT,
} FactorAge;

/* With weak pseudo-time or none, Newton's method is in its terminal phase. */
typedef enum { PSEUDO_TIME_STRONG, PSEUDO_TIME_WEAK, PSEUDO_TIME_NONE } PseudoTime;

typedef struct {
    JacobianAge jacobian;
    FactorAge factors;
    PseudoTime pseudo_time;          /* of the matrix */
    PseudoTime factored_pseudo_time; /* of the matrix at the last full factorisation */
} Lagging;

/* Transitions: each reports something that has just happened. */

void lagging_linearized(Lagging *lagging);

/* The pseudo-time term has been set for this CFL number. */
void lagging_pseudo_time_set(Lagging *lagging, double cfl);

/* A Newton step has changed the state of a nonlinear problem. */
void lagging_step_accepted(Lagging *lagging);

/* The state or the problem has changed in any other way. */
void lagging_state_replaced(Lagging *lagging);

/* A partial factorisation requires lagging_allows_partial_factorization. */
void lagging_factored(Lagging *lagging, bool is_full);

/* The factors have been freed, or their computation has failed. */
void lagging_factors_discarded(Lagging *lagging);

/* Queries. */

bool lagging_needs_linearization(const Lagging *lagging, bool accepts_one_step_old);

/* Whether the matrix is the exact Jacobian of the present state, as the adjoint needs. */
bool lagging_matrix_is_exact(const Lagging *lagging);

bool lagging_has_factors(const Lagging *lagging);

/* Whether the factors have been computed, in full or in part, since the matrix last changed. */
bool lagging_factors_are_fresh(const Lagging *lagging);

/* Whether there are factors, and both they and the matrix belong to the terminal phase. */
bool lagging_allows_partial_factorization(const Lagging *lagging);
