/* The system that is left when every rank has eliminated the unknowns that are its own.
 *
 * Factors of one plan come several at a time, for frequencies and instants, and their joints are
 * dealt out to the groups of crew.h. A joint's *keeper* is the rank of each crew that is in its
 * group. The group factors it as it would any shared pattern, and so deals out what is left to
 * groups of half its size. One that is down to a single joint, and is still large, gives that to
 * distributed MUMPS. Pivoted factors leave all their traces to the joint, and that to MUMPS on all
 * ranks. Every function here is called by all of them together. */
#pragma once

#include "linear/factors.h"

typedef struct InterfaceSchurPlan InterfaceSchurPlan;

/* For a plan whose pattern has sharing. */
InterfaceSchurPlan *schur_plan(Pool *pool, const FactorPlan *plan);

/* A rank's mean share of the cost of one real joint. */
FactorCost schur_cost(const Pattern *pattern, FactorKind kind);

typedef struct InterfaceSchur InterfaceSchur;

InterfaceSchur *schur_new(Pool *pool, InterfaceSchurPlan *plan, bool is_complex);

/* Sends a rank's Schur complement to the joint: the matrix of its last front, or the
 * entries of pivoted factors. */
void schur_take(InterfaceSchur *schur, const void *matrix);

/* The groups work side by side. Fails as sparse_factor does. */
Status schurs_factor(int count, InterfaceSchur *const each[], Error *error);

/* Solves in the ranks' vectors, which are laid out as for factors_solve: their outer unknowns come
 * split, and leave joined. */
Status schurs_solve(int count, InterfaceSchur *const each[], bool transposed,
                    double *const vectors[], Error *error);
