/* The reader of Gmsh's MSH files: versions 2 and 4.1, text and binary. */
#pragma once

#include "base/file.h"
#include "raw_mesh.h"

Status gmsh_read(Pool *pool, const Bytes *file, RawMesh *raw, Error *error);
