/* A fluid's transport correlations in a dataset's file. */
#pragma once

#include "io/dataset/netcdf_file.h"
#include "thermo/correlation.h"

void correlations_to_netcdf(NetcdfFile *file, const Correlations *correlations);

/* Returns null if the dataset has no correlations. */
const Correlations *correlations_from_netcdf(NetcdfFile *file);
