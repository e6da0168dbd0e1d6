/* The parts of a dataset's file. Each has its writer and its reader side by side. */
#pragma once

#include "dataset/dataset.h"
#include "dataset/store.h"

void mesh_put(Store *store, const Mesh *mesh);
Mesh *mesh_get(Store *store);

void state_put(Store *store, const Case *setup, const State *state);
Instants instants_get(Store *store);
State *state_get(Store *store, const Case *setup, Instants instants);

/* Null if the file holds no real fluid. */
const Substance *substance_get(Store *store);
void substance_put(Store *store, const Substance *substance);

void matrix_put(Store *store, const Triplets *matrix);
Triplets *matrix_get(Store *store);

void steps_put(Store *store, const Table *steps);
Table *steps_get(Store *store, const Case *setup);

void record_put(Store *store, const Case *setup, const Table *record);
Table *record_get(Store *store, const Case *setup);

/* Null if the file holds none. */
const Adjoint *adjoint_get(Store *store, const Case *setup, const State *state);
void adjoint_put(Store *store, const Case *setup, const Adjoint *adjoint);

Search *search_get(Store *store, const Case *setup);
void search_put(Store *store, const Case *setup, const Search *search);
