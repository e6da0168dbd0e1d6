/* From the text of a case file to the problem that it poses. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* What a stored dataset has already determined, and how to open what a new case file names. */
typedef struct {
    Instants instants;
    const Substance *substance; /* the stored real fluid, or null */
    const char *settings;       /* the stored settings; null for the present defaults */
    bool is_shaped;             /* the mesh already has the shape of the designs' values */
    /* Without a stored substance, a real fluid is opened as the text names it: */
    const char *folder; /* of the case file; empty, or ending in a slash */
    Status (*read_table)(Pool *pool, const char *path, const Substance **substance, Error *error);
} RestartContext;

/* The context in which an edited text of this case is read again. If `rescales`, the instants scale
 * with the lowest frequency. */
RestartContext case_restart_context(Pool *pool, const Case *setup, bool rescales);

/* False for an ODE, which is solved on a point, whatever mesh is given. */
bool case_needs_mesh(const Document *document);

/* Reads a document into a description, and builds the case on the mesh, with the shape of its
 * designs and the passages of its rows. The document may lose keys that others override. */
Status case_read(Pool *pool, Document *document, const Mesh *mesh, RestartContext restart,
                 Case **setup, Error *error);
