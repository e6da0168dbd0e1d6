/* The trace matrix as an unassembled sum of dense blocks, one for each element. */
#pragma once

#include "linear/trace/trace_solver.h"

/* Fetches a batch of `count` matrices from the source, on all threads. `sparsity` is the pattern's
 * pattern_sparsity. Each array of entries must hold zeros on entry: sparsity->count numbers, real
 * or complex as its matrix is. Returns false if an element is singular. */
bool trace_matrix_collect(const Pattern *pattern, const Sparsity *sparsity, int count,
                          SchurSource source, double *const entries[]);
