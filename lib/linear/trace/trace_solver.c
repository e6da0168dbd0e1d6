/* The table of trace solvers. */
#include "linear/trace/trace_solver.h"

extern const TraceSolver multifrontal_trace_solver, mumps_trace_solver;

const TraceSolver *const trace_solvers[TRACE_METHOD_COUNT] = {
    [TRACE_MULTIFRONTAL] = &multifrontal_trace_solver,
    [TRACE_MUMPS] = &mumps_trace_solver,
};
