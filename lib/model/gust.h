/* A gust: a velocity field that is added to the free stream everywhere. */
#pragma once

#include "model/case.h"

/* Adds the gust to the values that are prescribed throughout the domain. */
void gust_prescribe(Case *setup);

/* Refuses the rows and boundaries that a gust cannot go with. */
Status gust_check(const Case *setup, Error *error);
