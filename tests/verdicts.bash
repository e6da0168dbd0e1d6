# What the validation scripts share. They set cases and SOLVE.
# shellcheck disable=SC2154

# verdict CASE QUANTITY VALUE REFERENCE TOLERANCE SOURCE; a tolerance may end in %.
verdict() {
    awk -v OFS='\t' -v CONVFMT=%.6g 'BEGIN {
        value = ARGV[3]; reference = ARGV[4]; tolerance = ARGV[5]
        bound = tolerance ~ /%$/ ? tolerance / 100 * reference : tolerance
        met = value ~ /^-?[0-9]/ && (value - reference)^2 <= bound^2
        print ARGV[1], ARGV[2], (value + 0) "", (reference + 0) "", tolerance, ARGV[6], met ? "pass" : "FAIL"
    }' "$@"
}

calculate() {
    awk "BEGIN { pi = atan2(0, -1); printf \"%.15g\", $1 }"
}

# mesh GEO [GMSH OPTION]...: leaves mesh.nc.
mesh() {
    gmsh -v 1 -2 "$@" -o mesh.msh >&2
    mesh2hdg -q mesh.msh -o mesh.nc
}

# solve CASE [TSASSEMBLE OPTION]...: leaves flow.nc. SOLVE holds options for tssolve.
solve() {
    tsassemble -q "$cases/$1/case.ini" "${@:2}" -i mesh.nc | tssolve -q "${SOLVE[@]}" -o flow.nc
}

# build CASE TARGET...: makes a fresh copy of a case, in a folder of that name.
build() {
    rm -rf "$1"
    copy-case -q "$1"
    make -s -C "$1" TSHDG_BIN= "${@:2}" >"$1.log" 2>&1
}
