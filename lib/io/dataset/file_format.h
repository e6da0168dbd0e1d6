/* The writers and readers of each part of a dataset's file. They report a failure through the
 * NetcdfFile, and a reader's result may be used only if the file has not failed. */
#pragma once

#include "io/dataset/dataset.h"
#include "io/dataset/netcdf_file.h"

static const char FORMAT_NAME[] = "tshdg";
static const char HDF_SIGNATURE[] = "\x89HDF";

/* The most objectives and constraints that a file may claim. */
enum { MAX_FUNCTIONS = 10000 };

/* Of a sector, the reader returns only the passage, which the case then repeats again. */
void mesh_to_netcdf(NetcdfFile *file, const Mesh *mesh);
Mesh *mesh_from_netcdf(NetcdfFile *file, bool may_be_point);

/* Reading takes two steps, because the case is built from the stored instants, and the time grid
 * from the case. The time grid of an unconverged state may have fewer frequencies than its case. */
void time_grid_to_netcdf(NetcdfFile *file, const Case *setup, const TimeGrid *grid);
Instants instants_from_netcdf(NetcdfFile *file);
const TimeGrid *time_grid_from_netcdf(NetcdfFile *file, const Case *setup, Instants instants);

/* These write and read the state's time grid too. */
void state_to_netcdf(NetcdfFile *file, const Case *setup, const State *state);
State *state_from_netcdf(NetcdfFile *file, const Case *setup, Instants instants);

/* Sets the state and the adjoint of a dataset whose case is on a point, from a file that has them
 * on a triangle. A stored matrix is that of the triangle's traces, and is not read. */
void ode_from_format_6(NetcdfFile *file, const Mesh *triangle, Instants instants, Dataset *dataset);

/* The dimension of the lattice points of all elements or of all faces, over all ranks. */
NetcdfDimension field_dimension(const Mesh *mesh, const State *state, bool on_faces);

typedef enum { FROM_FILE, TO_FILE } IoDirection;

/* Writes or reads one component of `count` states, as a variable [states][instants][points]. The
 * variable of a single state may lack the first dimension. All ranks must write together, even
 * those whose file has failed. */
void field_transfer(NetcdfFile *file, NetcdfVariable array, const Mesh *mesh, int count,
                    const State *const states[], int component, bool on_faces,
                    IoDirection direction);

void warnings_to_netcdf(NetcdfFile *file, Warnings warnings);
Warnings warnings_from_netcdf(NetcdfFile *file);

void convergence_to_netcdf(NetcdfFile *file, const Table *history);
Table *convergence_from_netcdf(NetcdfFile *file, const Case *setup);

/* The names of the design variables are for other programs. The tools take them from the case. */
void variable_names_to_netcdf(NetcdfFile *file, const Case *setup);

/* Each reader below returns null if the file lacks its part. */

void substance_to_netcdf(NetcdfFile *file, const Substance *substance);
const Substance *substance_from_netcdf(NetcdfFile *file);

void matrix_to_netcdf(NetcdfFile *file, const Triplets *matrix);
Triplets *matrix_from_netcdf(NetcdfFile *file);

void record_to_netcdf(NetcdfFile *file, const Case *setup, const Table *record);
Table *record_from_netcdf(NetcdfFile *file, const Case *setup);

void adjoint_to_netcdf(NetcdfFile *file, const Case *setup, const AdjointSolution *adjoint);
const AdjointSolution *adjoint_from_netcdf(NetcdfFile *file, const Case *setup, const State *state);

void optimization_to_netcdf(NetcdfFile *file, const Case *setup,
                            const OptimizationHistory *history);
OptimizationHistory *optimization_from_netcdf(NetcdfFile *file, const Case *setup);
