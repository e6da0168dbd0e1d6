#!/usr/bin/env bats
# A body in a far field: the waves that leave it, the gusts that meet it, and the waves that the far field sends.
load common

SEARS=$ROOT/cases/sears/case.ini
MARCH=(-s time.harmonics= -s time.scheme=dirk33 -s time.steps=12)

# airfoil [AIRFOIL-GEO OPTION]...: leaves airfoil.msh.
airfoil() {
    airfoil-geo 0006 --around "${AROUND:-16}" --first-layer 0.05 "$@" >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
}

# The sound of this case has a wavelength of 4.5 chords against the stream.
pitching() {
    cat >case.ini <<'END'
[flow]
equations = euler
mach = 0.65
alpha = 1
[space]
order = 2
[time]
frequency = 0.3/pi
harmonics = 1
[motion airfoil]
pitch = 0.01*cos(0.6*t)
pivot = 0.25, 0
[boundary airfoil]
type = wall
[boundary farfield]
type = farfield
END
}

# distance AMPLITUDE PHASE: how far flow.nc's first harmonic of cl lies from that one, over its amplitude.
distance() {
    awk -v a="$1" -v p="$2" -v b="$(amplitude cl 1)" -v q="$(phase cl 1)" \
        'BEGIN { print sqrt((a - b)^2 + 4 * a * b * sin((p - q) * atan2(0, -1) / 360)^2) / a }'
}

remember_lift() {
    lift=("$(amplitude cl 1)" "$(phase cl 1)")
}

@test "unsteady lift does not depend on the far field's radius, and the mean is not damped" {
    pitching
    airfoil --radius 50
    solve airfoil.msh case.ini
    remember_lift
    airfoil --radius 20
    solve airfoil.msh case.ini
    near "$(distance "${lift[@]}")" 0 0.01
    mean=$(amplitude cl)
    solve airfoil.msh case.ini -s flow.absorbing_layer=1.5
    near "$(distance "${lift[@]}")" 0 0.015
    solve airfoil.msh case.ini -s flow.absorbing_layer=off
    near "$(distance "${lift[@]}")" 0.05 0.025
    near "$(amplitude cl)" "$mean" 1e-7
}

@test "an extruded mesh absorbs as its section does" {
    pitching
    airfoil-geo 0006 --around 12 --first-layer 0.1 --growth 2 --radius 20 >airfoil.geo
    gmsh -v 1 -2 -order 2 -format msh2 airfoil.geo >/dev/null
    awk -f "$DATA/extrude.awk" airfoil.msh >wing.msh
    solve airfoil.msh case.ini
    remember_lift
    solve wing.msh case.ini -s boundary.ends.type=symmetry
    near "$(distance "${lift[@]}")" 0 1e-3
}

@test "each frequency has its own absorbing layer, whatever else the set holds" {
    pitching
    airfoil --radius 20
    solve airfoil.msh case.ini
    remember_lift
    solve airfoil.msh case.ini -s time.frequencies=0.3/pi,0.78/pi -s 'motion.airfoil.heave=1e-4*cos(1.56*t)'
    near "$(distance "${lift[@]}")" 0 1e-4
}

@test "a march absorbs what the spectral scheme does, and resumes where it was" {
    pitching
    airfoil --radius 20
    solve airfoil.msh case.ini
    remember_lift
    mv flow.nc periodic.nc
    tsassemble -q case.ini "${MARCH[@]}" -s time.periods=2 -i periodic.nc | tssolve -q -o flow.nc
    near "$(distance "${lift[@]}")" 0 0.004
    remember_lift
    tsassemble -q case.ini "${MARCH[@]}" -s time.periods=1 -i periodic.nc | tssolve -q |
        tsassemble -q case.ini "${MARCH[@]}" -s time.periods=2 | tssolve -q -o flow.nc
    near "$(distance "${lift[@]}")" 0 1e-5
}

@test "a march absorbs each frequency of its forcing" {
    pitching
    airfoil --radius 20
    forcing=(-s time.frequency=0.15/pi -s time.harmonics=2 -s 'motion.airfoil.heave=0.001*cos(0.3*t)')
    solve airfoil.msh case.ini "${forcing[@]}"
    remember_lift
    second=$(amplitude cl 2)
    tsassemble -q case.ini "${forcing[@]}" "${MARCH[@]}" -s time.steps=24 -s time.periods=1 -i flow.nc | tssolve -q -o marched.nc
    mv marched.nc flow.nc
    near "$(distance "${lift[@]}")" 0 0.004
    near "$(amplitude cl 2)" "$second" "0.005 * $second"
}

@test "gradients are exact with an absorbing layer and a gust" {
    pitching
    AROUND=12 airfoil --radius 20 --growth 2
    cat >>case.ini <<'END'
[gust]
velocity = 0, 0.01*cos(0.6*(t - x))
[design bumps]
type = hicks-henne
boundary = airfoil
count = 2
[design mach]
type = number
key = flow.mach
END
    solve airfoil.msh case.ini
    tsadjoint check -q 'amplitude(cl, 0.3/pi)' -i flow.nc >check.tsv
    near "$(awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { sum += ($at["adjoint"] / $at["difference"] - 1)^2 } END { print NR == 4 ? sqrt(sum) : "" }' check.tsv)" 0 1e-5
}

@test "an absorbing layer that cannot be had is refused" {
    pitching
    airfoil --radius 20
    mesh2hdg -q airfoil.msh -o mesh.nc
    refuses 1 'auto, off or a distance' tsassemble case.ini -i mesh.nc -s flow.absorbing_layer=far
    refuses 1 'distance above zero' tsassemble case.ini -i mesh.nc -s flow.absorbing_layer=0
    refuses 1 'start it at 7.* or less' tsassemble case.ini -i mesh.nc -s flow.absorbing_layer=15
    refuses 1 supersonic tsassemble case.ini -i mesh.nc -s flow.absorbing_layer=3 -s flow.mach=1.5
    refuses 1 'waves that a boundary sends' tsassemble case.ini -i mesh.nc -s flow.absorbing_layer=3 \
        -s 'boundary.farfield.velocity=1,0.01*cos(0.6*(t-x))'
}

@test "Sears's lift, on a coarse mesh, and the gust in the outputs" {
    airfoil-geo 0002 --around 24 --layers 12 --first-layer 0.004 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    solve airfoil.msh "$SEARS"
    near "$(amplitude cl 1)" '2 * pi * 0.001 * 0.526' '0.03 * 2 * pi * 0.001 * 0.526'
    near "$(phase cl 1)" -4.8 2
    near "$(amplitude velocity_y@-20,3 1)" 0.001 1e-5
    near "$(phase velocity_y@-20,3 1)" '(20.5 - 6 * pi) * 180 / pi' 0.5
    near "$(amplitude vorticity@-20,3 1)" 0.001 1e-5
}

# After s half chords, Kuessner's function is close to (s^2 + s) / (s^2 + 2.82 s + 0.8).
@test "a sharp-edged gust in a march gives Kuessner's lift" {
    airfoil-geo 0002 --around 24 --layers 12 --first-layer 0.004 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    solve airfoil.msh "$SEARS" -s space.order=2 -s time.frequency= -s time.harmonics= -s time.scheme=dirk22 \
        -s time.step=0.125 -s time.end=2.25 -s time.start=steady -s 'gust.velocity=0, x < t - 0.25 ? 0.001 : 0'
    near "$(post series cl -i flow.nc | tail -n 1 | cut -f 2)" '2 * pi * 0.001 * 20 / 28.08' '2 * pi * 0.001 * 0.025'
}

# Seen from the air, the body heaves. Both flows have the same unknowns, so even the errors agree.
# Collocation meets the wall's conditions at every instant.
@test "a uniform gust loads a body as the opposite motion does, in a viscous flow" {
    pitching
    airfoil --radius 20
    common=(-s flow.equations=navier-stokes -s flow.reynolds=200 -s flow.mach=0.4 -s motion.airfoil.pitch= -s time.oversampling=1)
    solve airfoil.msh case.ini "${common[@]}" -s 'motion.heave=-0.1*sin(0.6*t)'
    remember_lift
    drag=$(amplitude cd)
    solve airfoil.msh case.ini "${common[@]}" -s 'gust.velocity=0,0.06*cos(0.6*t)'
    near "$(distance "${lift[@]}")" 0 1e-6
    near "$(amplitude cd)" "$drag" 1e-7
    near "$(amplitude power 1)" 0 1e-12
    near "$(amplitude area_velocity_y:airfoil 1)" 0 1e-6
}

@test "a gust counts as forcing" {
    airfoil
    mesh2hdg -q airfoil.msh -o mesh.nc
    refuses 1 'velocity: it varies at frequency 0.159.*steady' tsassemble "$SEARS" -i mesh.nc -s time.harmonics=0
    refuses 1 'a gust needs a uniform free stream' tsassemble "$SEARS" -i mesh.nc -s zone.fluid.velocity=0,0.1
    tsassemble -q "$SEARS" -i mesh.nc -s space.order=1 -s time.frequencies=0.5/pi \
        -s 'gust.velocity=0,0.001*(cos(t-x)+cos(2.6*(t-x)))' | tssolve -q | freqadapt indicate -q >indicators.tsv
    near "$(sort -g -k 3 indicators.tsv | tail -n 1 | cut -f 2)" '1.3 / pi' 1e-6
}

@test "a wave from the far field is refused unless the mesh carries it, and then acts as the gust" {
    wave=(-s gust.velocity= -s 'boundary.farfield.velocity=1,0.001*cos(t-(x-0.5))')
    airfoil
    mesh2hdg -q airfoil.msh -o mesh.nc
    refuses 1 'cannot carry this wave.*wavelength is 6.28.*\[gust\]' tsassemble "$SEARS" -i mesh.nc "${wave[@]}"
    refuses 1 'cannot carry this wave.*\[gust\]' tsassemble "$SEARS" -i mesh.nc "${wave[@]}" "${MARCH[@]}" -s time.periods=2
    sound=(-s gust.velocity= -s 'boundary.farfield.pressure=1/(1.4*0.5^2)+0.001*cos(t+x)' -s flow.mach=0.5)
    refuses 1 'wavelength is 6.28.*it is sound' tsassemble "$SEARS" -i mesh.nc "${sound[@]}"
    tsassemble -q "$SEARS" -i mesh.nc "${sound[@]}" -s flow.mach=0.05 \
        -s 'boundary.farfield.pressure=1/(1.4*0.05^2)+0.001*cos(t-x/21)' -o system.nc

    airfoil --radius 8 --growth 1.25
    solve airfoil.msh "$SEARS" -s flow.mach=0.3
    remember_lift
    solve airfoil.msh "$SEARS" -s flow.mach=0.3 "${wave[@]}"
    near "$(distance "${lift[@]}")" 0 0.1
}
