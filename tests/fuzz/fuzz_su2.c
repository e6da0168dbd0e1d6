/* SU2's files, their assembly, and the curving of their first boundary. */
#include "fuzz.h"

#include "../../tools/mesh2hdg/su2.h"
#include "../../tools/mesh2hdg/wall_curving.h"
#include "mesh/feature_edges.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    RawMesh raw;
    Mesh *mesh;
    if (!su2_is_likely(input))
        return STATUS_OK;
    TRY(su2_read(pool, input, &raw, error));
    TRY(raw_mesh_assemble(pool, &raw, &mesh, error));
    return mesh_curve_walls(pool, mesh, "1", DEFAULT_CORNER_ANGLE, &mesh, error);
}
