/* Gmsh's files, in every version, and their assembly. */
#include "fuzz.h"

#include "../../tools/mesh2hdg/gmsh.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    RawMesh raw;
    Mesh *mesh;
    TRY(gmsh_read(pool, input, &raw, error));
    return raw_mesh_assemble(pool, &raw, &mesh, error);
}
