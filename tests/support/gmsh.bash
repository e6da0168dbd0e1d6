# Gmsh for the tests and the validation, whatever its version and the user's own settings.

export GMSH_HOME=/nonexistent

# solid_mesh FILE ARGUMENT...: a mesh that may have prisms of high order, on which gmsh fails from version 4.13.
solid_mesh() {
    "$ROOT/scripts/recipes/run-gmsh" "$1" -3 "${@:2}"
}
