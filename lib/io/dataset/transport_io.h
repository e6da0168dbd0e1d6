/* A fluid's transport correlations in a dataset's file. */
#pragma once

#include "io/dataset/store.h"
#include "thermo/correlation.h"

void correlations_put(Store *store, const Correlations *correlations);

/* Null if the dataset has none. */
const Correlations *correlations_get(Store *store);
