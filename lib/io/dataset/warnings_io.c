/* The warnings in a dataset's file. */
#include "io/dataset/file_format.h"

#include "base/report.h"

static void write_optional_text(NetcdfFile *file, const char *attribute, const char *lines)
{
    if (lines)
        netcdf_write_text(file, NULL, attribute, lines);
}

static const char *read_optional_text(NetcdfFile *file, const char *attribute)
{
    return netcdf_has_attribute(file, attribute) ? netcdf_read_text(file, attribute) : NULL;
}

void warnings_to_netcdf(NetcdfFile *file, Warnings warnings)
{
    write_optional_text(file, "mesh_warnings", warnings.mesh);
    write_optional_text(file, "case_warnings", warnings.setup);
    write_optional_text(file, "solution_warnings", warnings.solution);
}

Warnings warnings_from_netcdf(NetcdfFile *file)
{
    return (Warnings){.mesh = read_optional_text(file, "mesh_warnings"),
                      .setup = read_optional_text(file, "case_warnings"),
                      .solution = read_optional_text(file, "solution_warnings")};
}

void dataset_repeat_warnings(const Dataset *dataset)
{
    report_warnings(dataset->name, dataset->warnings.mesh);
    report_warnings(dataset->name, dataset->warnings.setup);
    report_warnings(dataset->name, dataset->warnings.solution);
}
