#!/usr/bin/env bats
# What a solve says of its own result: stored warnings, wall layers, and the causes of a failure.
# shellcheck disable=SC2154 # bats sets stderr
load common

PLATE=$ROOT/cases/flat-plate
LAMINAR=("$PLATE/case.ini" -s flow.equations=navier-stokes -s flow.reynolds=1e4)

# plate FIRST_LAYER: the flat plate, in mesh.nc.
plate() {
    gmsh -v 1 -2 -setnumber y_plus "$(awk -v h="$1" 'BEGIN { print h / 5.4e-6 }')" -setnumber growth 2.5 -setnumber along 6 \
        "$PLATE/plate.geo" -o plate.msh >/dev/null
    mesh2hdg -q plate.msh -o mesh.nc
}

# The thickness that the last refusal asks for.
advised() {
    [[ $stderr =~ 'to about '([0-9.e-]+) ]] && echo "${BASH_REMATCH[1]}"
}

# Prints the warnings that post repeats for flow.nc.
stored_warnings() {
    { post info -i flow.nc >/dev/null; } 2>&1
}

# A gas between a fixed and a moving wall, in case.ini and box.msh. The arguments are Gmsh's.
channel() {
    box box.msh -setnumber shape 2 -setnumber nx 1 "$@"
    cat >case.ini <<'END'
[flow]
equations = navier-stokes
mach = 0.1
reynolds = 1000
[boundary left]
type = periodic
partner = right
[boundary top]
type = farfield
[boundary bottom]
type = wall
END
}

@test "post repeats the warnings of the mesh and the case, and a restart keeps only those that still hold" {
    sed 's/OFFSET= 0/OFFSET= 1.5/' "$DATA/two-zones.su2" | mesh2hdg -q - -o flow.nc
    [[ $(stored_warnings) == 'post: warning: flow.nc: '*AOA_OFFSET* ]]
    rm flow.nc
    box box.msh
    mesh2hdg -q box.msh -o plain.nc
    ncdump plain.nc | sed 's/^\t\t:history/:mesh_warnings = "of the mesh" ;\n&/' | ncgen -4 -o mesh.nc
    tsassemble -q "$DATA/plate.ini" -s time.steps=10 -i mesh.nc | tssolve -q -o flow.nc
    run -0 --separate-stderr post spectrum cd -i flow.nc
    [[ $stderr == *'warning: flow.nc: of the mesh'*'warning: flow.nc: '*'steps has no effect'* ]]
    [[ $(post info -q -i flow.nc) == *'case warnings'*'steps has no effect'* ]]
    [ -z "$(post spectrum -q cd -i flow.nc 2>&1 >/dev/null)" ]
    tssolve -q -i flow.nc -o flow.nc
    [ "$(stored_warnings | grep -c 'steps has no effect')" = 1 ]
    tsassemble -q "$DATA/plate.ini" -i flow.nc | tssolve -q -o again.nc
    mv again.nc flow.nc
    [ "$(stored_warnings)" = 'post: warning: flow.nc: of the mesh' ]
}

@test "harmonics that nothing drives are warned of, until something does" {
    box box.msh
    solve box.msh "$DATA/plate.ini" -s motion.bottom.heave=0 -s motion.bottom.pitch=0
    [[ $(stored_warnings) == *'nothing in the case depends on time'* ]]
    tsassemble -q "$DATA/plate.ini" -s motion.bottom.heave=0 -s 'motion.bottom.pitch=1e-9*sin(pi*t)' -i flow.nc | tssolve -q -o again.nc
    mv again.nc flow.nc
    [ -z "$(stored_warnings)" ]
}

@test "a last harmonic is warned of when it is large and not a linear response" {
    cascade-geo --size 0.3 --around 16 --refine 0.75 --first-layer 0.02 --growth 3 --gap 0.4 --inlet 0.5 --outlet 0.5 \
        --row stator --pitch 1.6 --stagger 25 --camber down 4412 --row rotor --pitch 0.8 --stagger -25 4412 >stage.geo
    gmsh -v 1 -2 -order 2 stage.geo >/dev/null
    solve stage.msh "$ROOT/cases/stage/case.ini" -s space.order=1 -s time.harmonics=2
    [[ $(stored_warnings) == *"harmonic 2 of 2 in 'rotor' still has"* ]]
    solve stage.msh "$ROOT/cases/stage/case.ini" -s space.order=1 -s time.harmonics=5
    [[ $(stored_warnings) != *harmonic* ]]
    box box.msh
    solve box.msh "$DATA/plate.ini" -s time.harmonics=1
    [ -z "$(stored_warnings)" ]
}

# bats test_tags=long
@test "the demo gives no warning" {
    airfoil-geo --around 16 --layers 9 naca2412 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    solve airfoil.msh "$ROOT/cases/pitch/case.ini" -s space.order=3
    [ -z "$(stored_warnings)" ]
}

@test "a supersonic outlet that misses its pressure is warned of" {
    box box.msh
    local duct=("$DATA/plate.ini" -s flow.equations=euler -s flow.reynolds= -s time.harmonics=0 -s motion.bottom.heave=0 -s motion.bottom.pitch=0)
    solve box.msh "${duct[@]}" -s flow.mach=2 -s boundary.right.pressure=0.1
    [[ $(stored_warnings) == *"'right' has a mean pressure of 0.178571, not the 0.1 that"* ]]
    solve box.msh "${duct[@]}" -s flow.mach=0.5 -s boundary.right.pressure=2.8
    [ -z "$(stored_warnings)" ]
}

@test "a laminar layer inside the first element is refused, and the advised thickness gives Blasius's drag" {
    plate 0.15
    tsassemble -q "${LAMINAR[@]}" -s space.order=2 -i mesh.nc -o system.nc
    refuses 3 "too thick .* on 'plate' from 0.15 to about .* --force accepts" tssolve -q -i system.nc -o kept.nc
    thickness=$(advised)
    refuses 1 'does not resolve .* --force' post spectrum cd -i kept.nc
    tssolve -q --force -i kept.nc -o flow.nc
    [[ $(stored_warnings) == *'too thick'* ]]
    near "$(amplitude cd)" "$(post spectrum -q --force cd -i kept.nc | pick amplitude)" 1e-12
    tssolve -q -i flow.nc -o again.nc
    plate "$thickness"
    solve plate.msh "${LAMINAR[@]}" -s space.order=2
    near "$(amplitude cd)" '1.328 / sqrt(2e4)' '0.1 * 1.328 / sqrt(2e4)'
    [ -z "$(stored_warnings)" ]
}

# bats test_tags=long
@test "a turbulent layer with a thick first element is refused, and the advised thickness gives NASA's drag" {
    plate 3e-4
    tsassemble -q "$PLATE/case.ini" -s space.order=2 -i mesh.nc -o system.nc
    refuses 3 'too thick .*a mean y_plus of [0-9]{2,3}' tssolve -q -i system.nc -o kept.nc
    plate "$(advised)"
    solve plate.msh "$PLATE/case.ini" -s space.order=2
    near "$(amplitude cd)" 0.002859 '0.02 * 0.002859'
}

# Stokes's second problem: the wall's shear has the amplitude U sqrt(omega / Re).
@test "a Stokes layer is judged in a periodic solve and in a march" {
    local wall=(-s 'boundary.bottom.velocity=1 + 0.5*cos(2*pi*t), 0' -s time.frequency=1 -s space.order=2)
    local march=(-s time.scheme=dirk33 -s time.steps=12 -s time.periods=2)
    channel -setnumber height 0.1 -setnumber ny 4
    solve box.msh case.ini "${wall[@]}" -s time.harmonics=1
    near "$(amplitude fx 1)" '0.5 * sqrt(2 * pi / 1000)' '0.02 * 0.5 * sqrt(2 * pi / 1000)'
    solve box.msh case.ini "${wall[@]}" "${march[@]}"
    channel -setnumber height 1 -setnumber ny 4
    mesh2hdg -q box.msh -o mesh.nc
    refuses 3 'too thick' tssolve -q -o kept.nc -i <(tsassemble -q case.ini "${wall[@]}" -s time.harmonics=1 -i mesh.nc)
    channel -setnumber height "$(awk -v h="$(advised)" 'BEGIN { print 16 * h }')" -setnumber ny 16
    solve box.msh case.ini "${wall[@]}" -s time.harmonics=1
    near "$(amplitude fx 1)" '0.5 * sqrt(2 * pi / 1000)' '0.1 * 0.5 * sqrt(2 * pi / 1000)'
    refuses 3 'too thick' tssolve -q -o kept.nc -i <(tsassemble -q case.ini "${wall[@]}" "${march[@]}" -i mesh.nc)
    tssolve -q --force -i kept.nc -o flow.nc
    [[ $(stored_warnings) == *'too thick'* ]]
}

@test "a warm start that is far from the solution gives way to a cold one" {
    airfoil-geo --around 16 --layers 6 0012 >airfoil.geo
    gmsh -v 1 -2 -order 2 airfoil.geo >/dev/null
    printf '[flow]\nequations = euler\nmach = 0.3\nshock_capturing = on\n[space]\norder = 2\n[boundary airfoil]\ntype = wall\n[boundary farfield]\ntype = farfield\n' >case.ini
    solve airfoil.msh case.ini -s flow.mach=1.5
    drag=$(amplitude cd)
    solve airfoil.msh case.ini -s flow.alpha=4
    tsassemble -q case.ini -s flow.alpha=4.5 -i flow.nc | tssolve -o near.nc 2>log
    [ "$(grep -c 'starting again' log)" = 0 ]
    tsassemble -q case.ini -s flow.mach=1.5 -i flow.nc | tssolve -o far.nc 2>log
    grep -q 'starting again from \[initial\]' log
    mv far.nc flow.nc
    near "$(amplitude cd)" "$drag" 1e-8
}

@test "a periodic solve starts from the last period of a march that names none, or says why not" {
    box box.msh
    local march=(-s time.scheme=dirk33 -s time.frequency= -s time.harmonics= -s time.step=0.125)
    solve box.msh "$DATA/plate.ini" "${march[@]}" -s time.end=6
    tsassemble "$DATA/plate.ini" -i flow.nc -o system.nc 2>log
    [ "$(grep -c oscillation log)" = 0 ]
    run -3 tssolve -q --steps 0 -i system.nc -o seed.nc
    solve box.msh "$DATA/plate.ini"
    near "$(post spectrum -q --force cl -i seed.nc | awk 'NR == 3 { print $3 }') / $(amplitude cl 1)" 1 0.02
    solve box.msh "$DATA/plate.ini" "${march[@]}" -s time.end=1
    tsassemble "$DATA/plate.ini" -i flow.nc 2>&1 >system.nc | grep 'without its oscillation.*march for longer'
    solve box.msh "$DATA/plate.ini" "${march[@]}" -s time.end=4 -s time.snapshots=2
    tsassemble "$DATA/plate.ini" -i flow.nc 2>&1 >system.nc | grep 'without its oscillation.*raise snapshots'
}

# bats test_tags=long
@test "a subsonic laminar flow that does not converge is not blamed on a shock" {
    airfoil-geo --around 12 --reynolds 1e5 --growth 4 --radius 5 0012 >airfoil.geo
    gmsh -v 1 -2 -order 2 airfoil.geo >/dev/null
    mesh2hdg -q airfoil.msh | tsassemble -q "$ROOT/cases/polar/case.ini" -s flow.equations=navier-stokes -s flow.reynolds=1e5 \
        -s flow.mach=0.3 -s flow.alpha=15 -s flow.shock_capturing=off -s space.order=2 -o system.nc
    refuses 3 'a laminar flow that separates.*march it' tssolve -q -i system.nc -o flow.nc
}
