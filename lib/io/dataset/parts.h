/* The parts of a dataset's file. Each has its writer and its reader side by side. */
#pragma once

#include "io/dataset/dataset.h"
#include "io/dataset/store.h"

static const char FORMAT_NAME[] = "tshdg", HDF_SIGNATURE[] = "\x89HDF";

void mesh_put(Store *store, const Mesh *mesh);
Mesh *mesh_get(Store *store);

void state_put(Store *store, const Case *setup, const State *state);
Instants instants_get(Store *store);
State *state_get(Store *store, const Case *setup, Instants instants);

/* Of all points, whichever ranks have them. */
Axis samples_axis(const Mesh *mesh, const State *state, bool on_faces);

/* Puts or gets one component of some states, as an array [states][instants][points]; that of one
 * state may lack the first axis. All ranks put together, even if their store has failed. */
void samples_move(Store *store, Array array, const Mesh *mesh, int count,
                  const State *const states[], int component, bool on_faces, bool puts);

/* Null if the file holds no real fluid. */
const Substance *substance_get(Store *store);
void substance_put(Store *store, const Substance *substance);

void warnings_put(Store *store, Warnings warnings);
Warnings warnings_get(Store *store);

void matrix_put(Store *store, const Triplets *matrix);
Triplets *matrix_get(Store *store);

void steps_put(Store *store, const Table *steps);
Table *steps_get(Store *store, const Case *setup);

void record_put(Store *store, const Case *setup, const Table *record);
Table *record_get(Store *store, const Case *setup);

/* Null if the file holds none. */
const AdjointSolution *adjoint_get(Store *store, const Case *setup, const State *state);
void adjoint_put(Store *store, const Case *setup, const AdjointSolution *adjoint);

Search *search_get(Store *store, const Case *setup);
void search_put(Store *store, const Case *setup, const Search *search);
