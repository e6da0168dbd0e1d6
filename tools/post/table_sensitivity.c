/* post sensitivity: the table of surface sensitivities at a boundary's quadrature points. */
#include "columns.h"
#include "commands.h"
#include "surface_sensitivity.h"

#include "mesh/chain.h"

#include <string.h>

static void add_face(Table *table, const SensitivitySurface *surface, int face, int count,
                     double *const coefficients[])
{
    const Tabulation *bernstein = &sensitivity_face_bases(surface, face)->bernstein;
    for (int p = 0; p < bernstein->points; p++) {
        SurfacePoint point = sensitivity_surface_point(surface, face, p);
        double *cell = table_add_row(table, NULL);
        cell = mempcpy(cell, point.position, surface->mesh->dim * sizeof *cell);
        cell = mempcpy(cell, point.normal, surface->mesh->dim * sizeof *cell);
        *cell++ = point.area;
        for (int j = 0; j < count; j++)
            cell[j] = sensitivity_at(surface, coefficients[j], face, bernstein, p);
    }
}

Status tabulate_sensitivity(const Request *request, Table **table, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    const AdjointSolution *adjoint;
    Body body;
    TRY(request_adjoint(request, &adjoint, error));
    TRY(request_body(request, &body, error));
    *table = surface_table_new(pool, setup, false);
    SensitivitySurface surface = sensitivity_surface_new(pool, setup->mesh, &body.faces);
    double **coefficients = NEW(pool, double *, adjoint->count);
    for (int j = 0; j < adjoint->count; j++) {
        table_add_column(*table, (Column){adjoint->names[j], "1",
                                          "derivative for a move into the fluid, per area"});
        coefficients[j] = sensitivity_coefficients(pool, &surface, adjoint, j);
    }
    Groups chains = mesh_chains(pool, setup->mesh, &body.faces);
    for (const Group *chain = chains.items; chain < chains.items + chains.count; chain++)
        for (int k = 0; k < chain->count; k++)
            add_face(*table, &surface, chain->members[k], adjoint->count, coefficients);
    return STATUS_OK;
}
