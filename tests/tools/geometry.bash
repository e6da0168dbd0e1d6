# What the tests of the geometry scripts share. Each file sets generator to its script's name.
# shellcheck disable=SC2154 # generator is set there; bats sets output and stderr
bats_require_minimum_version 1.5.0
load ../support/gmsh

setup() {
    export LC_ALL=C
    PATH=$BATS_TEST_DIRNAME/../../scripts:$PATH
    cd "$BATS_TEST_TMPDIR" || return
}

# mesh ORDER ARGUMENTS...: writes mesh.msh, and fails on a warning from Gmsh.
mesh() {
    "$generator" "${@:2}" >mesh.geo
    gmsh -2 -order "$1" -format msh2 -v 2 mesh.geo >gmsh.log 2>&1
    cat gmsh.log
    [ ! -s gmsh.log ]
}

# holds PROGRAM: runs awk statements that set ok, given the nodes x[], y[] and each group's elements:
# count[group] of them, with node[group, element, 0...] in Gmsh's order.
holds() {
    awk 'function abs(a) { return a < 0 ? -a : a }
        /^\$/ { section = $1; getline; if (/^\$/) { section = $1; getline } next }
        section == "$PhysicalNames" { gsub(/"/, ""); name[$2] = $3 }
        section == "$Nodes" { x[$1] = $2; y[$1] = $3 }
        section == "$Elements" { e = ++count[name[$4]]; for (k = 6; k <= NF; k++) node[name[$4], e, k - 6] = $k }
        END { '"$1"'; exit !ok }' mesh.msh
}

jacobians_are_positive() {
    printf '%s\n' 'Merge "mesh.msh";' 'Plugin(AnalyseMeshQuality).JacobianDeterminant = 1;' \
        'Plugin(AnalyseMeshQuality).Run;' >quality.geo
    gmsh -0 quality.geo | awk '/minJ +=/ { print; least = $5 + 0 } END { exit !(least > 0) }'
}

# refused STATUS TEXT ARGUMENTS...
refused() {
    run --separate-stderr "-$1" "$generator" "${@:3}"
    echo "$stderr"
    [[ -z $output && $stderr == "$generator: "*"$2"* && $stderr != *$'\n'* ]]
}
