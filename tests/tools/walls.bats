#!/usr/bin/env bats
# Walls: the sign of the skin friction, and motions that bend them.
# shellcheck disable=SC2154 # common.bash sets DATA
load common

# friction GROUP PROGRAM: runs awk on the rows of a surface table of flow.nc, with its columns by name in v.
friction() {
    post surface "$1" -i flow.nc "${@:3}" | awk -F '\t' "NR == 1 { split(\$0, names); next } { for (k in names) v[names[k]] = \$k } $2"
}

airfoil() {
    airfoil-geo 0012 "$@" >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    mesh2hdg -q airfoil.msh -o mesh.nc
    printf '%s\n' '[flow]' equations=navier-stokes mach=0.2 reynolds=1000 '[space]' order=2 '[boundary airfoil]' type=wall \
        '[boundary farfield]' type=farfield >case.ini
}

@test "cf is positive round the leading edge of an airfoil at incidence, and negative where its upper side has separated" {
    airfoil --around 24 --layers 10 --first-layer 0.004 --radius 20
    tsassemble -q case.ini -s flow.alpha=10 -i mesh.nc | tssolve -q -o flow.nc
    # Ahead of the stagnation point the flow runs upstream, and is attached.
    [ "$(friction airfoil 'v["x"] < 0.05 && v["shear_x"] < 0 { n++ } END { print n }')" -ge 2 ]
    [ "$(friction airfoil 'v["cf"] < 0 { n++ } END { print n }')" -ge 10 ]
    [ -z "$(friction airfoil '(v["cf"] < 0) != (v["x"] > 0.05 && v["shear_x"] < 0)')" ]
}

@test "cf is positive all round a channel that turns, between walls that turn too, in 2D and 3D" {
    printf '%s\n' '[flow]' equations=navier-stokes viscosity=0.05 '[space]' order=2 '[time]' scheme=bdf1 step=1000 end=1000 '[initial]' \
        density=1.4 pressure=1 'velocity=0.01, 0' '[zone ring1]' 'center=0.3, -0.2' '[boundary inner]' type=wall '[boundary outer]' type=wall >case.ini
    gmsh -v 1 -2 -order 3 "$DATA/rings.geo" -o mesh.msh >/dev/null
    # Couette flow has no reversal: not with one wall at rest, nor near rigid rotation, where its vorticity is against its shear.
    for rpm in 0 0.2 -0.3; do
        solve mesh.msh case.ini -s boundary.inner.rpm=0.3 -s boundary.outer.rpm=$rpm
        for wall in inner outer; do
            [ "$(friction $wall '{ n += v["cf"] > 0 } END { print n == NR - 1 && n }' --time 1000)" = 1 ]
        done
    done
    gmsh -v 1 -3 -order 2 "$DATA/rings.geo" -setnumber depth 1 -setnumber nr 2 -setnumber nt1 2 -o mesh.msh >/dev/null
    solve mesh.msh case.ini -s boundary.inner.rpm=0.3 -s boundary.ends.type=slip -s zone.ring1.axis=0,0,1 -s space.order=1 \
        -s initial.velocity=0.01,0,0 -s zone.ring1.center=0.3,-0.2,0
    [ "$(friction outer '{ n += v["cf"] > 0 } END { print n == NR - 1 && n }' --time 1000)" = 1 ]
}

@test "cf is negative where a pressure gradient reverses the flow under a moving wall, on every shape of element" {
    local shape z ends profile='y*(3*y - 1)/2'
    printf '%s\n' '[flow]' equations=navier-stokes viscosity=1 '[space]' order=2 '[initial]' density=1 pressure=1e4 '[boundary bottom]' type=wall \
        '[boundary top]' type=wall '[boundary left]' type=periodic partner=right >case.ini
    # Plane Couette-Poiseuille flow, along -x. It runs backwards below y = 1/3.
    for shape in 1 2 3 4 5; do
        box box.msh -setnumber shape $shape -setnumber nx 1 -setnumber ny 3 -setnumber shear 0.7 -setnumber length 0.3
        z='' ends=()
        ((shape < 3)) || z=', 0' ends=(-s boundary.front.type=symmetry -s boundary.back.type=symmetry)
        solve box.msh case.ini "${ends[@]}" -s "flow.source=0, 3, 0, 0$z" -s "initial.velocity=-$profile, 0$z" -s "boundary.top.velocity=-1, 0$z" \
            -s time.scheme=bdf1 -s time.step=0.01 -s time.end=0.01
        [ "$(friction bottom '{ n += v["cf"] < 0 && (v["shear_x"] - 0.5)^2 < 1e-4 } END { print n == NR - 1 && n }')" = 1 ]
        [ "$(friction top '{ n += v["cf"] > 0 } END { print n == NR - 1 && n }')" = 1 ]
    done
}

@test "a flap that would fold the mesh gets a radius that does not, and the advice for a given radius works" {
    airfoil --around 40 --clustering 0.7 --layers 12
    local flap=(case.ini -i mesh.nc -s space.order=1 -s time.frequency=0.1 -s time.harmonics=1 -s 'motion.airfoil.pivot=0.75, 0'
        -s 'motion.airfoil.pitch=(1 + tanh((x - 0.75)/0.03))/2*5*cos(0.2*pi*t)')
    tsassemble -q "${flap[@]}" -s flow.equations=euler -s flow.reynolds= | tssolve -q -o flow.nc
    post case -i flow.nc | grep -q '^radius = '
    near "$(friction airfoil 'v["x"] > x { x = v["x"]; y = v["y"] } END { print y / (x - 0.75) }' --time 0)" '-5 * pi / 180' 2e-3
    refuses 1 'the motion folds the mesh; with radius = ([0-9.]+) in .motion airfoil. it does not' \
        tsassemble -q "${flap[@]}" -s motion.airfoil.radius=20
    tsassemble -q "${flap[@]}" -s "motion.airfoil.radius=${BASH_REMATCH[1]}" -o system.nc
}
