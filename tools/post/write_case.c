/* post case: the text of the case that a dataset stores. */
#include "commands.h"

#include "base/file.h"

Status write_case(const Request *request, Error *error)
{
    Output output;
    TRY(output_open(request->pool, request->output, &output, error));
    fputs(request->dataset->setup->text, output.stream);
    return output_commit(&output, error);
}
