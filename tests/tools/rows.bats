#!/usr/bin/env bats
# Blade rows: waves through unequal pitches, phase lags, sectors, and what is refused.
# shellcheck disable=SC2154 # common.bash sets DATA
load common
load ../support/waves

# rows [NAME VALUE]...: leaves mesh.nc, with those numbers of data/rows.geo.
rows() {
    local numbers=()
    while (($#)); do
        numbers+=(-setnumber "$1" "$2")
        shift 2
    done
    gmsh -v 1 -2 "$DATA/rows.geo" "${numbers[@]}" -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh -o mesh.nc
}

assemble() {
    tsassemble -q "$DATA/rows.ini" -i mesh.nc "$@"
}

# The largest error of any variable.
worst() {
    post error -i "${1:-flow.nc}" | pick error | largest
}

# A steady stripe of density at the inlet, which the flow carries along.
stripe='1.4 + 0.01*cos(2*pi*(y - x/4))'
striped=(-s "boundary.inlet.density=$stripe" -s "exact.density=$stripe" -s space.order=2)

@test "uniform flow stays uniform through a sliding interface, a mixing plane and a march" {
    rows shift 0.23
    for options in 'time.harmonics=2' 'boundary.stator_exit.type=mixing-plane'; do
        assemble -s exact.density=1.4 -s $options | tssolve -q -o flow.nc
        near "$(worst)" 0 1e-13
    done
    rows shift 0.23 pitch2 1
    assemble -s exact.density=1.4 -s time.scheme=bdf2 -s time.steps=7 -s time.periods=1 | tssolve -q -o flow.nc
    near "$(worst)" 0 1e-13
}

# bats test_tags=long
@test "the three waves cross unequal pitches, and sound leaves at any angle" {
    rows shift -1.9
    near "$(wave_error entropy 0.4 0.5)" 0 2e-3
    near "$(wave_error vorticity 0.4 -0.9)" 0 2e-3
    near "$(wave_error sound 0.6 0)" 0 2e-3
    near "$(wave_error sound 0.6 0.6)" 0 2e-3
    post info -i flow.nc | grep -q 'rotor'
    awk "BEGIN { exit !($(wave_error sound 0.6 0.6 -s boundary.outlet.reflecting=on) > 0.3) }"
}

@test "sound leaves through an inlet, against the flow" {
    rows
    local wave='1e-5*cos(2*pi*(-0.8*x + 0.6*y - 0.74*t))' state=()
    for key in "density=1.4 + $wave" "pressure=1 + $wave" "velocity=0.4 - 0.8/1.4*$wave, 0.1 + 0.6/1.4*$wave"; do
        state+=(-s "boundary.outlet.$key" -s "exact.$key")
    done
    assemble -s boundary.inlet.type=inlet -s boundary.outlet.type=farfield -s zone.stator.frequencies=0.74 -s zone.rotor.frequencies=0.56 \
        "${state[@]}" | tssolve -q --tolerance 1e-12 -o flow.nc
    near "$(amplitude pressure@0.1,0.3 1)" 1e-5 2e-8
    near "$(phase pressure@0.1,0.3 1)" '360 * (0.08 - 0.18)' 0.2
}

@test "a mixing plane mixes a stripe out, and keeps its mass flow" {
    rows
    assemble "${striped[@]}" -s boundary.stator_exit.type=mixing-plane | tssolve -q -o flow.nc
    near "$(amplitude density@0.8,0.1)" "$(amplitude density@0.9,0.45)" 1e-8
    near "$(amplitude mass_flow:outlet)" "-0.7 * $(amplitude mass_flow:inlet)" 1e-10
    near "$(amplitude density@0.4,0.1)" 1.41 1e-4
}

@test "harmonics are those of the neighbour's blade passing, and a mirrored machine gives mirrored results" {
    rows
    assemble "${striped[@]}" -s time.harmonics=1 | tssolve -q -o flow.nc
    near "$(post spectrum density@0.8,0.1 -i flow.nc | awk 'END { print $2 }')" 0.3 1e-12
    near "$(post spectrum density@0.2,0.1 -i flow.nc | awk 'END { print $2 }')" '0.3 / 0.7' 1e-12
    near "$(amplitude density@0.8,0.1 1)" 0.01 2e-4
    near "$(phase density@0.8,0.1 1)" '360 * (0.1 - 0.2)' 1
    expected=$(amplitude density@0.8,0.1 1)
    rows mirror -1
    assemble "${striped[@]}" -s "boundary.inlet.density=${stripe/- x/+ x}" -s initial.velocity=-0.4,0.1 -s time.harmonics=1 | tssolve -q -o flow.nc
    near "$(amplitude density@-0.8,0.1 1)" "$expected" 1e-6
}

@test "adaptation gives each row what arrives in it" {
    rows ny1 8
    assemble -s 'boundary.inlet.density=1.4 + 0.01*cos(4*pi*y)' -s space.order=2 | tssolve -q | freqadapt refine -q | post case >refined.ini
    grep -A 2 'zone rotor' refined.ini | grep -q '^frequencies = 0.6$'
}

# bats test_tags=long
@test "a march over a sector agrees with one passage, and goes on from a checkpoint as if it had not stopped" {
    rows pitch2 0.5 ny2 2
    assemble "${striped[@]}" -s time.harmonics=1 | tssolve -q -o spectral.nc
    local march=("${striped[@]}" -s time.scheme=dirk33 -s time.steps=12 -s time.periods=1 -s zone.rotor.passages=2)
    tsassemble -q "$DATA/rows.ini" "${march[@]}" -i spectral.nc -o system.nc
    tssolve -q -i system.nc -o flow.nc
    near "$(worst)" 0 5e-4
    run tssolve -q --steps 30 -i system.nc -o part.nc
    ((status == 3))
    tssolve -q -i part.nc -o again.nc
    near "$(worst again.nc)" "$(worst)" 1e-9
}

@test "a march from a periodic flow lets its oblique sound out from the first step" {
    rows pitch2 1
    near "$(wave_error sound 0.6 1)" 0 5e-3
    post case -i flow.nc | sed '/^frequencies/d' | tsassemble -q - -s time.scheme=dirk33 -s time.step=0.04 -s time.end=1.6 -i flow.nc |
        tssolve -q --tolerance 1e-12 -o marched.nc
    near "$(worst marched.nc)" 0 2e-7 # 1% of the wave
}

# bats test_tags=long
@test "a phase angle gives the flow of a sector of blades, and the gradient of its work" {
    cascade-geo --pitch 1 --size 0.3 --around 20 --refine 0.8 --first-layer 0.04 0012 >passage.geo
    gmsh -v 1 -2 -order 2 passage.geo >/dev/null
    local coarse=("$ROOT/cases/flutter/case.ini" -s flow.alpha=0 -s space.order=1 -s time.harmonics=1 -s boundary.lower.phase_angle=120)
    solve passage.msh "${coarse[@]}" -s zone.fluid.passages=3
    work=$(amplitude work:blade.1) lift=$(phase fy:blade.1 1)
    near "$(phase fy:blade.2 1)" "$lift + 120" 0.5
    solve passage.msh "${coarse[@]}" -s design.angle.type=number -s design.angle.key=boundary.lower.phase_angle
    near "$(amplitude work)" "$work" "0.002 * $work"
    read -r _ adjoint difference _ < <(tsadjoint check -q 'mean(work)' -i flow.nc | tail -n 1)
    near "$adjoint" "$difference" "1e-5 * $difference"
}

# bats test_tags=long
@test "a compressor starts against its back pressure, and does Euler's work" {
    cascade-geo --pitch 0.436332 --stagger 60.8 --size 0.2 --refine 0.7 --y-plus 8 --reynolds 518000 --growth 3 --inlet 0.4 --outlet 0.4 3507 >rotor.geo
    gmsh -v 1 -2 -order 3 rotor.geo
    solve rotor.msh "$ROOT/cases/rotor-cascade/case.ini" -s space.order=2 -s 'boundary.outlet.pressure=1/(1.4*0.149^2) + 1.2'
    near "$(amplitude mach:inlet)" 0.149 0.02
    near "$(amplitude power)" "$(amplitude mass_flow:inlet) * ($(amplitude total_enthalpy:outlet) - $(amplitude total_enthalpy:inlet))" 1e-6
}

@test "a wave lags between the periodic sides of a 3D mesh" {
    box box.msh -setnumber shape 4
    local wave='cos(2*pi*(0.3*x + 0.4*y - 0.3*t))'
    printf '[flow]\nequations = convection-diffusion\nvelocity = 1, 0, 0\n[time]\nfrequency = 0.3\nharmonics = 1\n[exact]\nu = %s
[boundary left]\ntype = dirichlet\nvalue = %s\n[boundary bottom]\ntype = periodic\npartner = top\n[boundary right]\ntype = neumann
[boundary front]\ntype = periodic\npartner = back\n' "$wave" "$wave" >case.ini
    solve box.msh case.ini
    near "$(relative_error)" 0 2e-3
}

@test "rows that do not fit are refused, with the numbers" {
    rows gap 0.01
    refuses 1 "rows.ini:2.: 'stator_exit' .* do not meet: they leave a gap of 0.01" assemble
    rows
    refuses 1 "a march needs equal sectors.* spans 1 where 'rotor' spans 0.7; set passages = 7 in .zone stator., 10 in" \
        assemble -s time.scheme=bdf2 -s time.step=0.1 -s time.end=1
    refuses 1 "velocity .0.1, 0.3. of 'rotor' has a part of -0.1 across" assemble -s zone.rotor.velocity=0.1,0.3
    refuses 1 "unknown zone 'rotr'; did you mean 'rotor'" assemble -s zone.rotr.harmonics=1
    refuses 1 "blades of 'rotor' do not pass 'rotor'" assemble -s zone.rotor.frequencies=rotor
    refuses 1 'prescribe_initial cannot go with an interface' assemble -s time.harmonics=1 -s time.prescribe_initial=on
    refuses 1 'matrix cannot go with several rows' assemble --matrix
    refuses 1 'whole mesh cannot move' assemble -s motion.heave=0.1
    refuses 1 "frequency 0.2 as 'stator' sees it" assemble -s time.harmonics=1 -s 'boundary.inlet.density=1.4 + 0.1*cos(0.4*pi*t)'
    rows pitch2 1
    refuses 1 'turns by 90 degrees over a pitch.*set passages = 4' assemble -s time.scheme=bdf2 -s time.step=0.1 -s time.end=1 \
        -s 'boundary.inlet.density=1.4 + 0.01*cos(2*pi*(y/4 - t))'
    sed '/^Physical Curve("rotor_lower/,$d' "$DATA/rows.geo" >bent.geo
    printf 'Physical Curve("rotor_lower") = {11};\nPhysical Curve("rotor_upper") = {13};\nTranslate {-0.1, 0, 0} { Point{3}; }\n' >>bent.geo
    gmsh -v 1 -2 bent.geo >/dev/null
    mesh2hdg -q bent.msh -o mesh.nc
    refuses 1 "rows.ini:.*'stator_" assemble
}

# The stripe above, at order 1, with two passages of a rotor of pitch 0.5.
@test "a stored dataset of format 6 still opens, with its rows and its sector" {
    ncgen -4 -o flow.nc "$DATA/format-6.cdl"
    near "$(amplitude density@0.75,0.75 1)" 0.01 2e-3
    near "$(phase density@0.75,0.75 1)" '360 * (0.75 - 0.75 / 4 - 1)' 5
    tssolve -q --steps 0 -i flow.nc -o again.nc
}

# warns PATTERN OPTION...
warns() {
    tsassemble "$DATA/rows.ini" -i mesh.nc -o system.nc "${@:2}" 2>log
    grep -q "warning:.*$1" log
}

@test "a wave that the case imposes and a row would lose is refused, and the cure that is named carries it" {
    local travelling=(-s time.frequency=0.3 -s time.harmonics=1 -s 'boundary.inlet.density=1.4 + 0.01*cos(2*pi*(y/2 - 0.3*t))')
    rows
    refuses 1 "density: its wave of amplitude 0.01, .* is lost in 'rotor'.* set frequencies = 0.4, 0.15 in .zone rotor." \
        assemble "${travelling[@]}" -s zone.rotor.frequency=0.4
    refuses 1 "is lost in 'stator'.*another phase lag; set phase_angle = -?180 .*, or set passages = 2 in .zone stator." \
        assemble "${travelling[@]}" -s 'boundary.inlet.pressure=1 + 0.01*cos(0.6*pi*t)' -s zone.rotor.frequencies=0.15,0.3
    # A steady distortion whose weaker wave is its third harmonic; and a wake, which has them all.
    refuses 1 'amplitude 0.004, with 3 cycles .* set harmonics = 3 in .zone rotor.' \
        assemble -s time.harmonics=2 -s 'boundary.inlet.density=1.4 + 0.01*cos(2*pi*y) + 0.004*sin(6*pi*y)'
    warns "with 3 cycles .* is lost in 'rotor'" -s time.harmonics=2 -s 'boundary.inlet.density=1.4 - 0.1*exp(-100*(y - 0.5)^2)'
    # A wave that moves with the rotor, and has half a cycle in its pitch.
    local wave='1.4 + 0.01*cos(2*pi*(y - x/4 - 0.3*(t - x/0.4))/1.4)'
    local standing=(-s zone.stator.frequencies=0.3/1.4 -s "boundary.inlet.density=$wave" -s "exact.density=$wave" -s space.order=2)
    refuses 1 "lost in 'rotor': it is steady there.* set passages = 2 in .zone rotor." assemble "${standing[@]}"
    assemble "${standing[@]}" -s zone.rotor.passages=2 | tssolve -q -o flow.nc
    near "$(worst)" 0 1e-4
}

@test "a blade that vibrates at its blade passing is told the phase angle of the wakes" {
    cascade-geo --size 0.3 --first-layer 0.05 --row stator --pitch 1.2 0012 --row rotor --pitch 0.8 --gap 0.4 0012 >stage.geo
    gmsh -v 1 -2 stage.geo >/dev/null
    mesh2hdg -q stage.msh -o mesh.nc
    advice() {
        tsassemble "$DATA/rows.ini" -i mesh.nc -o system.nc -s space.order=1 -s time.harmonics=1 -s boundary.stator.type=wall -s boundary.rotor.type=wall \
            -s "zone.rotor.velocity=0, $1" -s 'motion.rotor.heave=1e-4*sin(2*pi*0.25*t)' "${@:2}" 2>log
        sed -n "s/.*is lost in 'rotor'.*set phase_angle = \([^ ]*\) .*/\1/p" log
    }
    # The next blade in the direction of motion meets a wake 0.8 / 1.2 of a period sooner.
    near "$(advice 0.3)" '360 * 0.8 / 1.2 - 360' 1e-4
    near "$(advice -0.3 -s boundary.rotor_lower.phase_angle=10)" '360 - 360 * 0.8 / 1.2' 1e-4
    advice 0.3 -s boundary.rotor_lower.phase_angle=-120
    [[ $(<log) == *'at order 1'* && $(<log) != *'is lost in'* ]]
}

@test "a wave that would be lost gets a warning" {
    rows
    warns 'jumps by 0.02 across' -s 'boundary.inlet.density=1.4 + 0.01*cos(pi*y)'
    warns 'stand still to each other and span 1 and 0.7' -s zone.rotor.velocity=0,0
    tsassemble "$DATA/rows.ini" -i mesh.nc -o system.nc "${striped[@]}" -s time.harmonics=1 2>log
    [[ $(<log) != *warning* ]]
}
