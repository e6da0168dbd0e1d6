/* The warnings in a dataset's file. */
#include "io/dataset/parts.h"

#include "base/report.h"

static void put_lines(Store *store, const char *attribute, const char *lines)
{
    if (lines)
        store_put_text(store, NULL, attribute, lines);
}

static const char *get_lines(Store *store, const char *attribute)
{
    bool exists = nc_inq_attid(store->id, NC_GLOBAL, attribute, NULL) == NC_NOERR;
    return exists ? store_get_text(store, attribute) : NULL;
}

void warnings_put(Store *store, Warnings warnings)
{
    put_lines(store, "mesh_warnings", warnings.mesh);
    put_lines(store, "case_warnings", warnings.setup);
    put_lines(store, "solution_warnings", warnings.solution);
}

Warnings warnings_get(Store *store)
{
    return (Warnings){.mesh = get_lines(store, "mesh_warnings"),
                      .setup = get_lines(store, "case_warnings"),
                      .solution = get_lines(store, "solution_warnings")};
}

void dataset_repeat_warnings(const Dataset *dataset)
{
    report_warnings(dataset->name, dataset->warnings.mesh);
    report_warnings(dataset->name, dataset->warnings.setup);
    report_warnings(dataset->name, dataset->warnings.solution);
}
