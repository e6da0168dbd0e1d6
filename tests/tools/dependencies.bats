#!/usr/bin/env bats
# The make rules and sweeps follow every file that the tools read, and gmsh runs on its own settings.
# shellcheck disable=SC2016 # some names hold a $ on purpose
load common

rules() {
    printf '%s\n' "$@" 'include $(shell copy-case --rules)' >Makefile
}

elements() {
    make -s mesh.nc 2>log && post info -i mesh.nc | awk '$1 == "elements" { print $2 + 0 }'
}

# A strip of n quadrilaterals.
strip() {
    printf '%s\n' 'Point(1) = {0, 0, 0};' 'Extrude {1, 0, 0} { Point{1}; Layers{n}; }' 'Extrude {0, 1, 0} { Curve{1}; Layers{1}; Recombine; }' \
        'Physical Surface("fluid") = {5};' 'Physical Curve("far") = {1:4};'
}

# gas MOLAR_MASS FILE: the file is dated long ago, so that its time cannot give it away.
gas() {
    sed "s/\"molar_mass\": [0-9.]*/\"molar_mass\": $1/" "$DATA/van-der-waals.json" >"$2"
    touch -d 2001-01-01 -- "$2"
}

# Uniform flow of a nearly ideal gas, whose density is p M / (R T).
uniform_flow() {
    { echo 'n = 1;' && strip; } >strip.geo
    printf '%s\n' '[flow]' 'equations = euler' '[space]' 'order = 1' '[initial]' 'pressure = 1e3' 'temperature = 300' 'velocity = 10, 0' \
        '[boundary far]' 'type = farfield' '[fluid]' 'model = helmholtz' 'substance = gas # the working fluid' >"$1"
}

has_molar_mass() {
    near "$1" "1e3 * $2 / 8.3145 / 300" 1e-5
}

@test "a tool lists the files that it reads" {
    uniform_flow case.ini
    gas 0.04 gas
    gmsh -v 1 -2 strip.geo
    printf '[space]\norder = 2\n' >$'odd\nname'
    export TSHDG_DEPENDENCIES=list
    mesh2hdg -q strip.msh | tsassemble -q case.ini --amend $'odd\nname' -o system.nc
    printf '%s\0' case.ini gas $'odd\nname' strip.msh | cmp - <(LC_ALL=C sort -z list)
}

@test "make follows a fluid's file, wherever it lies and however it is named" {
    mkdir in
    uniform_flow in/case.ini
    rules 'CASE = in/case.ini' 'GEOMETRIC_ORDER = 1'
    follows() {
        for mass in 0.04 0.08; do
            gas $mass "$1"
            make -s "${@:2}" flow.nc 2>log
            has_molar_mass "$(amplitude density@0.5,0.5)" $mass
            make -q "${@:2}" flow.nc
        done
    }
    follows in/gas
    follows 'a=b%[1]*\(c)|$(>hit)' 'SET=fluid.substance=a=b%[1]*\(c)|$$(>hit)'
    printf '[fluid]\nsubstance = my gas.json\n' >other.ini
    follows 'my gas.json' WITH=other
    rm 'my gas.json'
    run -2 make -s WITH=other flow.nc
    [[ $output == *'cannot open my gas.json'* && ! -e hit ]]
}

@test "make first updates an input that has a rule of its own, and a copy of the folder follows its own files" {
    mkdir first && cd first
    uniform_flow case.ini
    rules 'GEOMETRIC_ORDER = 1' 'SET = fluid.substance=gas.json'
    printf 'gas.json: source.json\n\tcp $< $@\n' >>Makefile
    gas 0.04 source.json
    make -s gas.json flow.nc 2>log
    cp -a . ../second && cd ../second
    make -q flow.nc
    gas 0.08 source.json && touch source.json
    make -s flow.nc 2>log
    has_molar_mass "$(amplitude density@0.5,0.5)" 0.08
}

@test "make follows what gmsh includes, merges or lists, and a generator's files" {
    mkdir -p geo/parts
    { echo 'Include "parts/all.geo";' && strip; } >geo/strip.geo
    printf '%s\n' 'name = StrCat("it'\''s", " 1.geo");' 'Merge Str(name);' 'more() = ListFromFile("more.txt");' 'n += more(0);' >geo/parts/all.geo
    echo 'n = 2;' >"geo/parts/it's 1.geo"
    echo 10 >geo/parts/more.txt
    rules 'GEO = geo/strip.geo'
    [ "$(elements)" -eq 12 ]
    make -q mesh.nc
    echo 'n = 3;' >"geo/parts/it's 1.geo"
    [ "$(elements)" -eq 13 ]
    echo 20 >geo/parts/more.txt
    [ "$(elements)" -eq 23 ]

    printf -- '-5 3\n5 3\n' >hub.dat
    rules 'VARIANTS = one' 'one.SET =' 'PASSAGE = --order 1 --blades 24 --hub=hub.dat --shroud 4.5 --size 0.4 --layers 2 --stagger 30 4412'
    lowest_radius() {
        make -s one/mesh.nc 2>log && post shape hub -i one/mesh.nc | awk 'NR == 2 { print sqrt($2^2 + $3^2) }'
    }
    near "$(lowest_radius)" 3 1e-6
    printf -- '-5 3.5\n5 3.5\n' >hub.dat
    near "$(lowest_radius)" 3.5 1e-6
}

@test "a sweep follows the files of each point, and keeps the solutions of the earlier ones" {
    mkdir in
    uniform_flow in/case.ini
    gmsh -v 1 -2 strip.geo
    mesh2hdg -q strip.msh -o mesh.nc
    densities() {
        sweep-case -q -j 1 "$@" density@0.5,0.5 -i mesh.nc -o table.tsv && mapfile -t d < <(cut -f 3 table.tsv)
    }
    for name in a b 'c d' e; do gas 0.04 "$name"; done
    densities in/case.ini --vary 'fluid.substance=a,b,c d,e'
    gas 0.08 'c d'
    densities in/case.ini --vary 'fluid.substance=a,b,c d,e'
    has_molar_mass "${d[2]}" 0.04
    has_molar_mass "${d[3]}" 0.08
    [ "$(echo sweep/*.nc | wc -w) $(echo sweep/*.log | wc -w)" = '5 5' ]

    cp in/case.ini .
    gas 0.04 in/gas
    gas 0.08 gas
    densities in/case.ini --vary initial.temperature=300
    has_molar_mass "${d[1]}" 0.04
    densities case.ini --vary initial.temperature=300
    has_molar_mass "${d[1]}" 0.08
}

@test "the user's own gmsh settings do not change a mesh of the rules" {
    { echo 'n = 3;' && strip; } >strip.geo
    rules
    echo 'Mesh.SubdivisionAlgorithm = 1;' >.gmsh-options
    [ "$(HOME=$PWD GMSH_HOME=$PWD elements)" -eq 3 ]
}

# The mock does what gmsh does from version 4.13 with cubic prisms, and adds the complaint in MORE.
@test "make takes a good mesh of prisms from a gmsh that exits with 1, but after no other error" {
    mkdir mock
    printf '%s\n' '#!/bin/bash' "$(printf %q "$(type -P gmsh)") \"\$@\"" \
        "printf 'Error   : %s\n' 'FaceClosureFull not implemented for prisms of order 3' \${MORE:+\"\$MORE\"} ----- summary '1 error' ----- >&2" \
        'exit 1' >mock/gmsh
    chmod +x mock/gmsh
    { echo 'n = 3;' && strip; } >strip.geo
    rules
    run -2 env PATH="$PWD/mock:$PATH" MORE='No elements in volume 1' make -s mesh.nc
    [[ $output == *'No elements in volume 1'* && ! -e .made/mesh.msh ]]
    [ "$(PATH=$PWD/mock:$PATH elements)" -eq 3 ]
    run -1 grep Error log
    echo 'Nonsense(' >>strip.geo
    run -2 make -s mesh.nc
    [[ $output == *'syntax error'* ]]
}
