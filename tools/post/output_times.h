/* The times at which a command shows a dataset, and whether a march has kept enough to show them.
 */
#pragma once

#include "request.h"

/* Gives the time of --time, the even steps of --samples, or else the grid's instants, and returns
 * their count. The samples of a march cover its last period, or else the whole march. Rows with
 * time grids of their own get even steps through their common period. */
int output_times(const Request *request, const TimeGrid *time_grid, double **times);

/* The time grid of the row in which the faces lie; that of the whole case if they lie in several.
 */
const TimeGrid *faces_time_grid(const Dataset *dataset, const Group *faces);

/* The times at which to show a whole dataset: as a series of files, as a single file, and as an
 * animation. With `from_rest`, passages that leave the picture are replaced by others, so the
 * period is the one that an observer at rest sees. */
int dataset_output_times(const Request *request, bool from_rest, double **times);
double dataset_output_time(const Request *request, bool from_rest);
int animation_times(const Request *request, bool from_rest, double **times);

/* Fails for a time outside the interval that a march has kept. */
Status check_time_is_kept(const TimeGrid *time_grid, double time, Error *error);

/* Warns, once, if the time levels that a march has kept are too far apart to interpolate
 * values [time levels][width] at this time. */
void warn_of_time_interpolation(const TimeGrid *time_grid, double time, const double values[],
                                int64_t width);
