#!/usr/bin/env bats
# Whole rings: the axis that they give a case, the direction of their inflow, and interfaces of straight faces.
# shellcheck disable=SC2154 # common.bash sets DATA
load common

# mesh_rings GEOMETRIC_ORDER NAME VALUE...: leaves mesh.msh, with those numbers of data/rings.geo.
mesh_rings() {
    printf -- '-setnumber %s %s\n' "${@:2}" | xargs gmsh -v 1 -3 -order "$1" "$DATA/rings.geo" -o mesh.msh >/dev/null
}

rings() {
    mesh_rings "$@"
    mesh2hdg -q mesh.msh -o mesh.nc
}

# duct INLET OUTLET: leaves case.ini, with a swirl of 30 degrees and the sound speed sqrt(1.4) at rest.
duct() {
    printf '%s\n' '[flow]' equations=euler '[fluid]' gas_constant=1 '[space]' order=2 "[boundary $1]" type=inlet total_pressure=1 \
        total_temperature=1 angle=30 "[boundary $2]" type=outlet pressure=0.99 >case.ini
}

assemble() {
    tsassemble -q case.ini -i mesh.nc "$@"
}

# The mass flow of a free vortex through an outlet of radius 2, for each unit of depth. Its inlet at radius 1 has the same
# flow, half the radius and so twice the speed of swirl, and the angle decides how the speed divides.
vortex_flow() {
    awk 'function density(speed2) { return (1 - speed2 / 7) ^ 2.5 }
        BEGIN { pi = atan2(0, -1); outlet2 = 7 * (1 - 0.99 ^ (1 / 3.5)); high = 1
            for (k = 0; k < 60; k++) {
                speed = (low + high) / 2; flow = 2 * pi * density(speed ^ 2) * speed * cos(pi / 6)
                if ((flow / (4 * pi * density(outlet2))) ^ 2 + (speed / 4) ^ 2 < outlet2) low = speed; else high = speed
            }
            print flow }'
}

@test "a whole ring finds its axis, so that an inlet's angle is its swirl, and the stored case has that axis" {
    duct inner outer
    rings 3 nr 4
    assemble | tssolve -q -o flow.nc
    near "$(amplitude mass_flow:outer)" "$(vortex_flow)" 0.01
    post case -i flow.nc | grep -A 1 'zone ring1' | grep -qx 'center = 0.3, -0.2'
    rings 2 nr 4 depth 0.5
    assemble -s boundary.ends.type=slip | tssolve -q -o flow.nc
    near "$(amplitude mass_flow:outer)" "0.5 * $(vortex_flow)" 0.01
}

@test "an axial annulus finds its axis too, and an inlet in an outer stream does not" {
    duct front back
    sed 's/Physical Surface("ends").*/Physical Surface("front") = {ends[{0:3}]}; Physical Surface("back") = {ends[{4:7}]};/' "$DATA/rings.geo" >axial.geo
    gmsh -v 1 -3 -order 2 axial.geo -setnumber depth 0.5 -setnumber nr 1 >/dev/null
    mesh2hdg -q axial.msh -o mesh.nc
    assemble -s boundary.inner.type=slip -s boundary.outer.type=slip -s space.order=1 | tssolve -q -o flow.nc
    post case -i flow.nc | grep -qx 'axis = 0, 0, 1'
    near "$(amplitude flow_angle:front)" 30 1
    rings 2 nr 1
    duct inner outer
    refuses 1 'does not point into the domain on 50% of it.* give a .zone. its center' \
        assemble -s boundary.outer.type=farfield -s boundary.outer.pressure= -s flow.mach=0.2 -s fluid.gas_constant=
}

@test "an inlet whose flow points out of the domain is refused, or warned of if little of it does" {
    box box.msh -setnumber ny 20
    mesh2hdg -q box.msh -o mesh.nc
    duct right left
    printf '[boundary %s]\ntype = slip\n' top bottom >>case.ini
    refuses 1 'case.ini:7: the direction .* on 100% of it, as at .1, ' assemble
    refuses 1 'at t = .*turn its direction inward' assemble -s boundary.right.angle= -s 'boundary.right.direction=t - 1, 0.1' \
        -s time.scheme=bdf1 -s time.step=1 -s time.end=2
    tsassemble case.ini -i mesh.nc -o system.nc -s 'boundary.right.angle=180 - 95*y' 2>&1 | grep -q 'warning: .* on 5% of it, as at .1, 0.975'
    tsassemble case.ini -i mesh.nc -o system.nc -s boundary.right.angle=170 2>log
    [[ $(<log) != *warning* ]]
}

# Uniform flow across both rings.
crossflow() {
    printf '%s\n' '[flow]' equations=euler mach=0.2 '[space]' order=2 '[exact]' density=1 '[boundary inner]' type=farfield \
        '[boundary outer]' type=farfield '[boundary hole]' type=sliding partner=rim >case.ini
}

momentum_error() {
    post error -i flow.nc | awk '$1 == "momentum_x" { print $2 / $3 }'
}

@test "uniform flow stays uniform across a circular interface of straight faces" {
    crossflow
    rings 1 rings 2 nr 2 simplices 1
    assemble -s space.order=3 | tssolve -q -o flow.nc
    near "$(momentum_error)" 0 2e-5
    tsassemble -q case.ini -i flow.nc -s zone.ring1.rpm=1 -s time.scheme=dirk22 -s time.step=0.1 -s time.end=0.3 | tssolve -q -o marched.nc
    mv marched.nc flow.nc
    near "$(momentum_error)" 0 1e-3
    rings 1 rings 2 nr 1 depth 1
    assemble -s boundary.ends.type=slip -s space.order=1 | tssolve -q -o flow.nc
    near "$(momentum_error)" 0 1e-2
}

@test "the sides of a circular interface may cross between their nodes, and a real miss is given as a distance" {
    crossflow
    for depth in 0 1; do
        rings 1 rings 2 nt1 7 nt2 2 nr 8 growth 3 depth $depth
        rings 3 rings 2 nt1 7 nt2 3 nr 2 depth $depth
    done
    rings 1 rings 2 gap 0.01
    refuses 1 "do not meet: they leave a gap of 0.01;" assemble
    rings 1 rings 2 gap -0.01
    refuses 1 "do not meet: they overlap by 0.01;" assemble
    mesh_rings 1 rings 2 gap -0.5
    refuses 1 'two parts of the mesh overlap by 0.[45]' mesh2hdg mesh.msh
    rings 1 rings 2
    refuses 1 "'hole' bends at .*, where it is off by 0.0" assemble -s zone.ring1.center=0.31,-0.2
}
