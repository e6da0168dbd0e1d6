/* Gmsh's files, in every version, and their assembly. */
#include "fuzz.h"

#include "../../tools/mesh2hdg/gmsh.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    Draft draft;
    Mesh *mesh;
    TRY(gmsh_read(pool, input, &draft, error));
    return draft_build(pool, &draft, &mesh, error);
}
