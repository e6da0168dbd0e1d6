/* post history: the table of Newton's convergence, which a solution stores. */
#include "commands.h"

Status tabulate_history(const Request *request, Table **table, Error *error)
{
    (void)error;
    *table = request->dataset->convergence;
    return STATUS_OK;
}
