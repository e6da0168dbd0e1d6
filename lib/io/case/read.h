/* From the text of a case file to the problem that it poses. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* What a case is built with beside its text. */
typedef struct {
    Instants instants;
    const Substance *substance; /* of a stored dataset; it too stands */
    const char *settings;       /* likewise; null for the present defaults */
    bool is_shaped;             /* the mesh has the designs' values applied, and so it stands */
    /* Without one, a real fluid is opened as the text names it: */
    const char *folder; /* of the case file; empty, or ending in a slash */
    Status (*read_table)(Pool *pool, const char *path, const Substance **substance, Error *error);
} RestartContext;

/* What builds the same case again. Its instants stretch with its frequencies, if `stretch`. */
RestartContext case_restart_context(Pool *pool, const Case *setup, bool stretch);

/* The settings of a dataset from before they were stored. */
extern const char SETTINGS_OF_FORMAT_6[];

/* False for an ODE, which makes a mesh of its own and ignores the one given. */
bool case_needs_mesh(const Document *document);

Status case_build(Pool *pool, Document *document, const Mesh *mesh, RestartContext known,
                  Case **setup, Error *error);
