/* post plot shape: a 2D boundary before and after its design. */
#include "commands.h"
#include "figure.h"
#include "table_shape.h"

#include "mesh/chain.h"

Status plot_shape(const Request *request, Figure *figure, Error *error)
{
    Pool *pool = request->pool;
    const Dataset *dataset = request->dataset;
    Body body;
    if (dataset->mesh->dim != 2)
        return FAIL(error, "a surface of a 3D mesh is no line; use post shape or post vtk");
    TRY(request_body(request, &body, error));
    const Mesh *meshes[] = {body.mesh, body_join(pool, &body, dataset->mesh)};
    Groups chains = mesh_chains(pool, body.mesh, &body.faces);
    static const char *const titles[] = {"baseline", "design"};
    bool is_designed = dataset->mesh->baseline != NULL;
    int mesh_count = is_designed ? 2 : 1;
    Panel *panel = NULL;
    for (int m = 0; m < mesh_count; m++)
        for (int c = 0; c < chains.count; c++) {
            const Table *table =
                shape_table_of_chain(pool, dataset->setup, meshes[m], &chains.items[c]);
            if (!panel)
                panel = figure_add_panel(pool, figure, table->columns[0], table->columns[1],
                                         STYLE_LINE);
            panel->equal_axes = true;
            Curve curve = curve_of_table(table, 0, 1);
            curve.title = is_designed && c == 0 ? titles[m] : NULL;
            curve.color = 1 + m;
            panel_add_curve(pool, panel, curve);
        }
    return STATUS_OK;
}
