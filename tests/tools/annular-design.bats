#!/usr/bin/env bats
# Shapes and gradients in passages round an axis.
# shellcheck disable=SC2154 # bats sets stderr
load common

# passage NAME [PASSAGE-MESH OPTION]...: leaves NAME.nc, a solution of the scalar equation, which costs next to nothing.
passage() {
    passage-mesh --blades 24 --size 0.5 --layers 2 --inlet 0.5 --outlet 0.5 "${@:2}" | mesh2hdg -q - | tsassemble -q "$GOOD/case.ini" | tssolve -q -o "$1.nc"
}

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR
    cd "$GOOD" || return
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' 'source = 1' '[space]' 'order = 1' '[boundary lower]' 'type = periodic' \
        'partner = upper' '[design box]' 'type = ffd' 'boundary = blade' 'count = 2, 1, 2' 'move = meridional, theta' >case.ini
    printf '[boundary %s]\ntype = dirichlet\n' inlet outlet blade >>case.ini
    printf '[boundary %s]\ntype = symmetry\n' hub shroud >>case.ini
    printf '%s\n' '-2 2.6' '2 3.4' >hub.dat
    printf '%s\n' '-2 4.9' '2 4.1' >shroud.dat
    passage cones --order 2 --hub hub.dat --shroud shroud.dat --stagger 20,40 --tip-gap 0.02 4412
}

value() {
    tsadjoint evaluate "$1" -i "$2" | awk -F '\t' 'END { print $2 }'
}

# checks OBJECTIVE ROWS [OPTION]...: every derivative of flow.nc is within 1e-6 of its difference, and none is 0.
checks() {
    tsadjoint check -q "$1" "${@:3}" -i flow.nc -o check.tsv
    awk -v rows="$2" 'NR > 1 && !(($2 - $3)^2 < (1e-6 * $3)^2) { bad = 1 } END { exit bad || NR != rows + 1 }' check.tsv || ! cat check.tsv
}

# heights GROUP DATASET RADIUS: the least and the most by which the group's nodes lie beyond a radius, given in x.
heights() {
    post shape "$1" -i "$2" | awk "NR > 1 { x = \$1; print sqrt(\$2^2 + \$3^2) - ($3) }" | sort -g | sed -n '1p; $p' | xargs
}

@test "a blade slides on cones and keeps its tip gap, with exact gradients" {
    tsassemble -q "$GOOD/case.ini" -s design.box.values=0.05,0.03,0.06,0.04,0.02,-0.03,0.05,0.08 -i "$GOOD/cones.nc" | tssolve -q -o flow.nc
    for wall in 'hub 3+x/5' 'shroud 4.5-x/5'; do
        read -r least most < <(heights "${wall% *}" flow.nc "${wall#* }")
        near "$least" 0 1e-10
        near "$most" 0 1e-10
    done
    read -r least most < <(heights blade flow.nc 4.5-x/5)
    near "$most" -0.02 5e-4
    [ "$(post shape inlet,outlet -i flow.nc)" = "$(post shape inlet,outlet -i "$GOOD/cones.nc")" ]
    [ "$(post shape shroud -i flow.nc)" != "$(post shape shroud -i "$GOOD/cones.nc")" ]
    checks 'mean(flux:blade) + 9*volume(blade) + 9*thickness(blade, span=0.7) + quality()' 3 --variable box.1 --variable box.4 --variable box.7
}

# The section has the area 0.081706 and the thickness 0.12001.
@test "a wrapped blade has the volume and the thickness of its sections" {
    passage flow --hub 3 --shroud 4.5 --stagger 30 --around 20 0012
    near "$(value 'volume(blade)' flow.nc)" '1.5 * 0.081706' 1e-4
    near "$(value 'thickness(blade, span=0.2)' flow.nc)" 0.12001 1e-4
    near "$(value 'thickness(blade, 0.6, r=4)' flow.nc)" 0.09094 2e-4
    refuses 1 'does not cut' tsadjoint evaluate 'thickness(blade, span=2)' -i flow.nc
    refuses 1 'as in .blade, span=0.5' tsadjoint evaluate 'thickness(blade)' -i flow.nc
}

@test "radial rows join their blades across turned sides, and have exact gradients through a sliding interface" {
    gmsh -v 1 -2 -order 2 "$DATA/radial.geo" -o radial.msh >/dev/null
    solve radial.msh "$DATA/radial.ini" -s design.vane.values=0
    near "$(value 'thickness(stator)' flow.nc)" 0.042 2e-5
    solve radial.msh "$DATA/radial.ini"
    checks 'mean(power:rotor) + amplitude(torque:stator, 12*speed/60)/10 + (area(rotor) + thickness(stator))/1000' 7
}

@test "a design leaves the nodes of an interface, and the roundness of a wall with its own speed" {
    passage-mesh --order 2 --hub 0.18 --shroud 0.25 --size 0.9 --around 8 --layers 1 --gap 0.02 --chord 0.05 \
        --row rotor --blades 36 4408 --row stator --blades 46 4408 | mesh2hdg -q - -o mesh.nc
    local hub=("$ROOT/cases/annular-stage/case.ini" -q -s space.order=1 -s time.harmonics=0 -s design.rotor.boundary=rotor_hub -s design.rotor.move=span
        -s design.rotor.values=1e-4 -s boundary.rotor_hub.type=wall -s boundary.rotor_hub.rpm=0 -i mesh.nc)
    tsassemble "${hub[@]}" -s design.rotor.count=3,1,1 -o system.nc
    paste <(post shape rotor_hub -i mesh.nc) <(post shape rotor_hub -i system.nc) | sed 1d | sort -g |
        awk '{ rise = sqrt($5^2 + $6^2) - sqrt($2^2 + $3^2); if (NR == 1) first = rise; if (rise > most) most = rise }
            END { exit first^2 + rise^2 + (most - 1e-4)^2 > 1e-24 }'
    refuses 1 'must stay a surface of revolution' tsassemble "${hub[@]}" -s design.rotor.count=3,3,1
}

@test "a box that cannot lie in the passage is refused" {
    refuses 1 'make this two designs' tsassemble "$GOOD/case.ini" -s design.box.move=x,theta -i "$GOOD/cones.nc"
    refuses 1 'remove angle' tsassemble "$GOOD/case.ini" -s design.box.angle=10 -i "$GOOD/cones.nc"
    refuses 1 'takes 4 numbers' tsassemble "$GOOD/case.ini" -s design.box.box=0,1,0,1,0,1 -i "$GOOD/cones.nc"
    refuses 1 'cuts .blade. along span' tsassemble "$GOOD/case.ini" -s design.box.box=-9,9,0.5,1 -i "$GOOD/cones.nc"
    box box.msh
    mesh2hdg -q box.msh -o mesh.nc
    refuses 1 'no passage round an axis' tsassemble "$DATA/plate.ini" -s design.a.type=ffd -s design.a.boundary=bottom -s design.a.count=2 \
        -s design.a.move=theta -i mesh.nc
}
