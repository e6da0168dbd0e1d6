#!/usr/bin/env bats
# Rows round an axis: exact flows in annuli and rings, extruded cascades, and what is refused.
# shellcheck disable=SC2154 # common.bash sets DATA
load common
load ../support/annulus

# assemble annulus|annuli|arcs [OPTION]...
assemble() {
    tsassemble -q "$DATA/$1.ini" -i mesh.nc "${@:2}"
}

arcs() {
    gmsh -v 1 -2 -order 3 "$DATA/arcs.geo" -setnumber rows "$1" -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh -o mesh.nc
}

@test "uniform flow stays uniform in a turning annulus, about any axis" {
    annulus 1 simplices 1
    assemble annulus -s exact.density=1.4 | tssolve -q -o flow.nc
    near "$(rms_error)" 0 1e-10
    annulus 2 tilt 0.7
    assemble annulus -s exact.density=1.4 -s 'initial.velocity=0.4*cos(0.7), 0.4*sin(0.7)/sqrt(2), -0.4*sin(0.7)/sqrt(2)' | tssolve -q -o flow.nc
    near "$(rms_error)" 0 1e-10
    round_annulus 2 rows 2 nt1 4 nt2 3 nr1 1 nx 1
    assemble annuli -s exact.density=1.4 -s time.harmonics=1 -s space.order=1 | tssolve -q -o flow.nc
    near "$(rms_error)" 0 1e-10
}

@test "an outlet in radial equilibrium holds a swirl, wherever its pressure is given" {
    annulus 3 nx 1
    near "$(swirl_error hub 1)" 0 1e-4
    near "$(swirl_error shroud 1.5 -s zone.rotor.rpm=-2 -s boundary.outlet.reflecting=on)" 0 1e-4
    near "$(swirl_error midspan 1.25)" 0 1e-4
    near "$(swirl_error off 1.25)" 0.02 0.015
    assemble annulus -s boundary.inlet.angle=30 -s boundary.outlet.radial_equilibrium=mean -s boundary.outlet.pressure=0.98 | tssolve -q -o flow.nc
    near "$(amplitude area_pressure:outlet)" 0.98 1e-7
}

@test "an inlet takes profiles of the radius" {
    annulus 2 nx 1
    assemble annulus -s 'boundary.inlet.total_pressure=table(r, 0.9, 1.09, 1.2, 1.12, 1.6, 1.16)' -s 'boundary.inlet.angle=20*r' \
        -s boundary.outlet.radial_equilibrium=hub | tssolve -q -o flow.nc
    near "$(amplitude total_pressure@0,1.2,0.5)" 1.13 2e-4
    near "$(amplitude velocity_z@0,1.2,0.5)" "$(amplitude velocity_x@0,1.2,0.5) * 12/13 * sin(26*pi/180)/cos(26*pi/180)" 5e-4
}

@test "a table that misses the mesh gets a warning" {
    annulus 1
    warnings() {
        tsassemble "$DATA/annulus.ini" -i mesh.nc -o system.nc "$@" 2>&1 | sed -n '/its table/p' || echo failed
    }
    [[ $(warnings -s 'boundary.inlet.angle=table(r, 1000, 0, 1500, 9)') == *"warning:"*": angle: its table runs from 1000 to 1500"*"to 1.5 on 'inlet'"* ]]
    [[ $(warnings -s 'initial.density=table(r, 1, 1, 2, 2) * table(x, -2, 1, -1, 2)') == *": density: "*"-2 to -1"*"0 to 0.5 on the mesh"* ]]
    # In millimetres from 0, which reaches the mesh; and in metres, for an argument in millimetres.
    [[ $(warnings -s 'boundary.inlet.angle=table(r, 0, 0, 1500, 9)') == *"only 0.033% of it is used"* ]]
    [[ $(warnings -s 'boundary.inlet.angle=table(1000*(r - 1), 0, 0, 0.5, 9)') == *"it covers only 0.1% of that"* ]]
    # A narrow table, one that starts on the boundary, and one that the rotor turns to.
    [ -z "$(warnings -s 'boundary.inlet.angle=table(r, 1.1, 0, 1.11, 9) + table(x, 0, 0, 1, 9)' \
        -s time.scheme=bdf1 -s time.step=1 -s time.end=9 -s 'exact.density=table(theta, 2, 1, 3, 2)')" ]
}

# bats test_tags=long
@test "spinning waves cross sectors of unequal angle, and leave" {
    round_annulus 3 rows 2 nt1 4 nt2 3 nr1 1 nr2 1
    near "$(spinning_error entropy 5 3)" 0 0.01
    near "$(spinning_error sound -3 3)" 0 0.01
}

@test "mass is conserved between rings that do not match" {
    annulus 2 rows 2 nx 1 nr2 3 simplices 1
    assemble annuli -s space.order=1 -s 'boundary.inlet.density=1.4 + 0.1*r*cos(12*theta)' -s 'boundary.inlet.velocity=0.3*r, 0, 0' \
        -s time.harmonics=1 | tssolve -q --tolerance 1e-12 -o flow.nc
    near "$(amplitude mass_flow:outlet)" "-12/16 * $(amplitude mass_flow:inlet)" 1e-11
}

@test "Couette flow between cylinders is the same from a frame that turns" {
    arcs 1
    for rpm in 0.3/pi -1; do
        assemble arcs -s zone.rotor.rpm=$rpm | tssolve -q -o flow.nc
        near "$(post error -i flow.nc | awk 'NR == 3 { print $2 / $3 }')" 0 2e-4
    done
}

# bats test_tags=long
@test "a spiral crosses between radial rows, in a march as with harmonics" {
    arcs 2
    local wave='1 + 0.5*cos(3*theta + 2*r^2 - 2*t)'
    cat >spiral.ini <<END
[flow]
equations = convection-diffusion
velocity = 0.5*cos(theta)/r, 0.5*sin(theta)/r
[zone rotor]
rpm = 4
[initial]
u = $wave
[exact]
u = $wave
[boundary inner]
type = dirichlet
value = $wave
[boundary outer]
type = neumann
[boundary stator_exit]
type = sliding
partner = rotor_entry
[boundary stator_lower]
type = periodic
partner = stator_upper
[boundary rotor_lower]
type = periodic
partner = rotor_upper
END
    tsassemble -q spiral.ini -s 'zone.stator.frequencies=1/pi' -s 'zone.rotor.frequencies=1/pi - 0.2' -i mesh.nc | tssolve -q -o flow.nc
    near "$(relative_error)" 0 1e-3
    for thirds in 2 3; do
        tsassemble -q spiral.ini -s time.scheme=dirk33 -s time.step=0.1 -s time.end=1 -s zone.stator.passages=$((3 * thirds)) \
            -s zone.rotor.passages=$((4 * thirds)) -i mesh.nc 2>/dev/null | tssolve -q -o flow.nc
        near "$(relative_error)" 0 1e-3
    done
}

# bats test_tags=long
@test "an extruded stage gives the 2D result" {
    cascade-geo --size 0.3 --around 20 --refine 0.6 --first-layer 0.03 --growth 2.5 --gap 0.4 --inlet 0.4 --outlet 0.4 \
        --row stator --pitch 1.2 --stagger 25 --camber down 4412 --row rotor --pitch 0.8 --stagger -25 4412 >plane.geo
    gmsh -v 1 -2 -order 2 -format msh2 plane.geo >/dev/null
    awk -f "$DATA/extrude.awk" plane.msh >solid.msh
    local options=("$ROOT/cases/stage/case.ini" -s space.order=1 -s time.harmonics=1 -s flow.reynolds=100)
    solve plane.msh "${options[@]}"
    mean=$(amplitude fy:rotor) first=$(amplitude fy:rotor 1)
    solve solid.msh "${options[@]}" -s boundary.ends.type=symmetry
    near "$(amplitude fy:rotor)" "$mean" 1e-4
    near "$(amplitude fy:rotor 1)" "$first" 1e-4
}

# One cell of the sector at order 1, with 30 degrees of swirl and a pressure of 0.98 at the hub.
@test "a stored dataset of a turning row still opens" {
    ncgen -4 -o flow.nc "$DATA/format-6-turning.cdl"
    near "$(amplitude flow_angle@0.1,1.1,0.5)" 30 1
    tssolve -q --steps 0 -i flow.nc -o again.nc
}

@test "a rotor's flow does not depend on its first state, nor a pipe's on an axis beside it" {
    annulus 1 nx 1
    local duct=(-s boundary.inlet.total_pressure=1.1 -s boundary.inlet.total_temperature=0.0026 -s boundary.inlet.angle=30
        -s boundary.outlet.pressure=1 -s boundary.outlet.reflecting=on -s boundary.inlet.reflecting=on -s space.order=1)
    assemble annulus "${duct[@]}" | tssolve -q -o flow.nc
    expected=$(amplitude pressure@0.2,1.1,0.5)
    assemble annulus "${duct[@]}" -s initial.density=1.2 | tssolve -q -o flow.nc
    near "$(amplitude pressure@0.2,1.1,0.5)" "$expected" 1e-9
    box box.msh
    printf '%s\n' '[flow]' equations=euler mach=0.3 '[zone fluid]' center=0,-3 '[boundary left]' type=inlet '[boundary right]' type=outlet \
        '[boundary top]' type=slip '[boundary bottom]' type=slip >pipe.ini
    solve box.msh pipe.ini
    near "$(amplitude velocity_x@0.1,0.5)" 1 1e-10
}

@test "axes, walls and outlets that do not fit are refused" {
    annulus 1 rows 2
    refuses 1 'axis is not that of .* lies along .1, 0, 0.' assemble annuli -s zone.rotor.axis=0,1,0
    refuses 1 'axis is not that of' assemble annuli -s zone.rotor.center=0,1,0
    refuses 1 'points against' assemble annuli -s zone.stator.axis=1,0,0 -s zone.rotor.axis=-1,0,0
    refuses 1 'give rpm in place of velocity' assemble annuli -s zone.rotor.velocity=0,1,0
    refuses 1 'spans 30 degrees where .* 22.5 degrees; set passages = 3 .* 4 ' assemble annuli -s time.scheme=bdf1 -s time.step=1 -s time.end=1
    refuses 1 'more than the circle holds; take 16' assemble annuli -s zone.rotor.passages=17
    refuses 1 'hub, midspan, shroud' assemble annuli -s boundary.outlet.radial_equilibrium=tip
    refuses 1 "takes no 'rpm'" assemble annuli -s boundary.rotor_hub.rpm=0
    annulus 1
    refuses 1 'reaches 120 degrees' assemble annulus -s boundary.inlet.angle=120
    refuses 1 'pairs that rise' assemble annulus -s 'boundary.inlet.angle=table(r, 1.5, 0, 1, 10)'
    refuses 1 'varies at frequency 0.05 as .rotor. sees it, but the case is steady' \
        assemble annulus -s boundary.inlet.type=farfield -s boundary.inlet.velocity=0.4,0.1,0
    box box.msh -setnumber shape 5
    refuses 1 'reaches the axis' tsassemble -q <(printf '%s\n' '[flow]' equations=euler mach=0.3 '[zone fluid]' axis=1,0,0 '[boundary right]' \
        type=outlet radial_equilibrium=hub "$(printf '[boundary %s]\ntype=farfield\n' left bottom top front back)") -i <(mesh2hdg -q box.msh)
    arcs 1
    refuses 1 'turns about z' assemble arcs -s zone.rotor.axis=0,1
    gmsh -v 1 -2 "$DATA/rows.geo" -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh -o mesh.nc
    refuses 1 'r and theta are taken about an axis' assemble rows -s boundary.inlet.density=1+r
    refuses 1 'radial_equilibrium needs a 3D mesh' assemble rows -s boundary.outlet.radial_equilibrium=hub
    refuses 1 'make them a rotation about that' assemble rows -s zone.rotor.rpm=1
}

# The faces of these interfaces are uneven, and their mean flow must not pass for a wave.
# bats test_tags=long
@test "adaptation gives each row of a 36:46 stage the other's blade passing" {
    passage-mesh --hub 3 --shroud 4 --size 0.4 --layers 1 --gap 0.3 --inlet 0.5 --outlet 0.5 --chord 0.8 --order 2 \
        --row rotor --blades 36 --stagger -40,-50 --camber down 4412 --row stator --blades 46 --stagger 20 4412 | mesh2hdg -q - -o mesh.nc
    printf '%s\n' '[flow]' equations=euler mach=0.35 '[space]' order=1 '[zone rotor]' rpm=3 '[boundary inlet]' type=inlet '[boundary outlet]' \
        type=outlet '[boundary rotor_exit]' type=sliding partner=stator_entry >stage.ini
    printf '[boundary %s]\ntype = wall\n' {rotor,stator}{,_hub,_shroud} >>stage.ini
    printf '[boundary %s_lower]\ntype = periodic\npartner = %s_upper\n' rotor{,} stator{,} >>stage.ini
    tsassemble -q stage.ini -i mesh.nc 2>/dev/null | tssolve -q | freqadapt refine -q | post case >refined.ini
    near "$(sed -n '/zone rotor/,$s/^frequencies = //p' refined.ini | head -n 1)" '46 * 3 / 60' 1e-9
    near "$(sed -n '/zone stator/,$s/^frequencies = //p' refined.ini | head -n 1)" '36 * 3 / 60' 1e-9
}
