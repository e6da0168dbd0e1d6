/* The transitions of the age of the Jacobian and its factors. */
#include "precond/lagging.h"

#include "precond/solver_policy.h"

static void matrix_changed(Lagging *lagging)
{
    if (lagging->factors != FACTORS_ABSENT)
        lagging->factors = FACTORS_STALE;
}

void lagging_linearized(Lagging *lagging)
{
    lagging->jacobian = JACOBIAN_CURRENT;
    matrix_changed(lagging);
}

/* The term depends on the residual too, so it is unchanged only if it was absent and stays so. */
void lagging_pseudo_time_set(Lagging *lagging, double cfl)
{
    PseudoTime before = lagging->pseudo_time;
    if (cfl >= CFL_UNLIMITED)
        lagging->pseudo_time = PSEUDO_TIME_NONE;
    else if (cfl >= POLICY.newton.terminal_cfl)
        lagging->pseudo_time = PSEUDO_TIME_WEAK;
    else
        lagging->pseudo_time = PSEUDO_TIME_STRONG;
    if (before != PSEUDO_TIME_NONE || lagging->pseudo_time != PSEUDO_TIME_NONE)
        matrix_changed(lagging);
}

void lagging_step_accepted(Lagging *lagging)
{
    lagging->jacobian =
        lagging->jacobian == JACOBIAN_CURRENT ? JACOBIAN_ONE_STEP_OLD : JACOBIAN_STALE;
}

void lagging_state_replaced(Lagging *lagging)
{
    lagging->jacobian = JACOBIAN_STALE;
}

void lagging_factored(Lagging *lagging, bool is_full)
{
    lagging->factors = is_full ? FACTORS_CURRENT : FACTORS_PARTLY_CURRENT;
    if (is_full)
        lagging->factored_pseudo_time = lagging->pseudo_time;
}

void lagging_factors_discarded(Lagging *lagging)
{
    lagging->factors = FACTORS_ABSENT;
}

bool lagging_needs_linearization(const Lagging *lagging, bool accepts_one_step_old)
{
    return lagging->jacobian == JACOBIAN_STALE ||
           (lagging->jacobian == JACOBIAN_ONE_STEP_OLD && !accepts_one_step_old);
}

bool lagging_matrix_is_exact(const Lagging *lagging)
{
    return lagging->jacobian == JACOBIAN_CURRENT && lagging->pseudo_time == PSEUDO_TIME_NONE;
}

bool lagging_has_factors(const Lagging *lagging)
{
    return lagging->factors != FACTORS_ABSENT;
}

bool lagging_factors_are_fresh(const Lagging *lagging)
{
    return lagging->factors == FACTORS_CURRENT || lagging->factors == FACTORS_PARTLY_CURRENT;
}

bool lagging_allows_partial_factorization(const Lagging *lagging)
{
    return lagging_has_factors(lagging) && lagging->pseudo_time != PSEUDO_TIME_STRONG &&
           lagging->factored_pseudo_time != PSEUDO_TIME_STRONG;
}
