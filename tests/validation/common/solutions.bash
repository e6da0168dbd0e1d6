# Making solutions and reading numbers from them. Every part has these functions, and those of numbers.bash and verdicts.bash.
include tests/support/gmsh.bash

# Options of tssolve, for solve.
SOLVE=()

# mesh GEO [GMSH OPTION]...: leaves mesh.nc.
mesh() {
    gmsh -v 1 -2 "$@" -o mesh.msh
    mesh2hdg -q mesh.msh -o mesh.nc
}

# solve CASE [TSASSEMBLE OPTION]...: solves a shipped case on mesh.nc, and leaves flow.nc.
solve() {
    tsassemble -q "$(input "cases/$1")/case.ini" "${@:2}" -i mesh.nc | tssolve -q "${SOLVE[@]}" -o flow.nc
}

# copy CASE: a fresh copy of a shipped case, in a folder of that name.
copy() {
    local borrowed
    sed -n 's|^[A-Z]* = \.\./|cases/|p' "$(input "cases/$1")/Makefile" | while read -r borrowed; do input "$borrowed" >/dev/null; done
    rm -rf "$1"
    copy-case -q "$1"
}

# build CASE [MAKE ARGUMENT]...: runs make in a fresh copy.
build() {
    copy "$1"
    make -s -C "$1" TSHDG_BIN= "${@:2}"
}

# unit PROGRAM [ARGUMENT]: runs a unit test, and leaves its output in unit.log.
unit() {
    "$(input "UNITS/$1")" "${@:2}" 2>&1 | tee unit.log
}

# amplitude QUANTITY HARMONIC [FILE], and phase likewise. The file is flow.nc by default.
amplitude() {
    post spectrum "$1" -i "${3:-flow.nc}" | pick amplitude | nth $(($2 + 1))
}

phase() {
    post spectrum "$1" -i "${3:-flow.nc}" | pick phase | nth $(($2 + 1))
}

# mean QUANTITY [FILE]
mean() {
    amplitude "$1" 0 "${@:2}"
}

# amplitude_at QUANTITY FREQUENCY [FILE]
amplitude_at() {
    post spectrum "$1" -i "${3:-flow.nc}" | pick frequency amplitude | strict_awk "(\$1 - ($2))^2 < 1e-16 { print \$2 }" | nth 1
}

# field NAME [FILE]: its values at all nodes.
field() {
    post vtk -i "${2:-flow.nc}" | awk -v name="Name=\"$1\"" '/^</ { on = index($0, name); next } on { for (i = 1; i <= NF; i++) print $i }'
}

# net_flow FILE GROUP...: the mass that leaves through the groups, over that through the outlet.
net_flow() {
    local group
    calculate "$(for group in "${@:2}"; do mean "mass_flow:$group" "$1"; done | sum) / $(mean mass_flow:outlet "$1")"
}

# gradient_error OBJECTIVE [TSADJOINT OPTION]...: the largest error of a derivative of flow.nc, over its own central difference.
gradient_error() {
    tsadjoint check -q "$@" -i flow.nc | pick adjoint difference | largest 'a / b - 1'
}

# first_zone FILE: the numbers of a Tecplot file's first zone.
first_zone() {
    awk 'tolower($0) ~ /^ *zone/ { zones++ } zones == 1 && /^ *-?[0-9]/ { sub(/\r/, ""); $1 = $1; print }' "$1"
}
