/* SU2's files, their assembly, and the curving of their first boundary. */
#include "fuzz.h"

#include "../../tools/mesh2hdg/curve.h"
#include "../../tools/mesh2hdg/su2.h"
#include "mesh/feature_edges.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    Draft draft;
    Mesh *mesh;
    if (!su2_is_likely(input))
        return STATUS_OK;
    TRY(su2_read(pool, input, &draft, error));
    TRY(draft_build(pool, &draft, &mesh, error));
    return mesh_curve(pool, mesh, "1", USUAL_CORNER, &mesh, error);
}
