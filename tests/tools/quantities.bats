#!/usr/bin/env bats
# Averages, losses and work of solved flows, against conservation laws and symmetries.
# shellcheck disable=SC2154 # bats sets stderr
load common

COARSE=(--size 0.3 --around 16 --first-layer 0.03 --growth 3 --inlet 0.5 --outlet 0.5)

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR OMP_NUM_THREADS=1
    cascade-geo "${COARSE[@]}" --pitch 1 --stagger -10 6412 >"$GOOD/rotor.geo"
    gmsh -v 1 -2 -order 2 "$GOOD/rotor.geo" >/dev/null
    mesh2hdg -q "$GOOD/rotor.msh" | tsassemble -q "$DATA/turbine-rotor.ini" | tssolve -q -o "$GOOD/rotor.nc"
    box "$GOOD/box.msh" -order 2
}

@test "a rotor obeys Euler's turbine equation, and its efficiency fits its entropy" {
    means "$GOOD/rotor.nc" power mass_flow:outlet total_enthalpy:{inlet,outlet} velocity_y:{inlet,outlet} \
        relative_total_temperature:{inlet,outlet} total_to_{total,static}_efficiency pressure_ratio entropy_generation loss loss:fluid loss:inlet,outlet
    agree "${m[0]} > 1e-3" 1 0
    agree "${m[0]} / ${m[1]}" "${m[2]} - ${m[3]}" 1e-8
    agree "${m[0]} / ${m[1]}" "0.1 * (${m[4]} - ${m[5]})" 1e-8
    agree "${m[6]}" "${m[7]}" 1e-8
    agree "${m[8]}" "(1 - ${m[3]} / ${m[2]}) / (1 - ${m[10]}^(2 / 7))" 1e-9
    agree "0 < ${m[9]} && ${m[9]} < ${m[8]} && ${m[8]} < 1 && ${m[12]} > 0" 1 0
    agree "${m[11]}" "3.5 * log(${m[3]} / ${m[2]}) - log(${m[10]})" 1e-12
    [[ ${m[12]} == "${m[13]}" && ${m[12]} == "${m[14]}" ]]
    [[ $(post surface blade -i "$GOOD/rotor.nc") == *relative_mach* ]]
}

@test "a machine turned by half a turn has the same figures, and far fields are sorted by their flow" {
    local names=(loss total_to_total_efficiency pressure_ratio entropy_coefficient power flow_angle:outlet area_relative_flow_angle:outlet)
    means "$GOOD/rotor.nc" "${names[@]}"
    local first=("${m[@]}")
    printf 'Merge "%s";\nMesh.ScalingFactor = -1;\n' "$GOOD/rotor.msh" >turn.geo
    gmsh -v 1 turn.geo -save -o turned.msh >/dev/null
    solve turned.msh "$DATA/turbine-rotor.ini" -s zone.fluid.velocity=0,-0.1 -s boundary.inlet.angle=220
    means flow.nc "${names[@]}"
    for k in 0 1 2 3 4 5 6; do agree "${m[k]}" "${first[k]} + 180 * ($k > 4)" 1e-6; done

    solve "$GOOD/box.msh" "$DATA/plate.ini" -s time.harmonics=0 -s motion.bottom.heave= -s motion.bottom.pitch= \
        -s flow.alpha=180 -s boundary.top.type=slip -s boundary.right.type=farfield
    means flow.nc loss loss:right,left
    [ "${m[0]}" = "${m[1]}" ]
    agree "${m[0]} > 0.01" 1 0
    [[ $(post surface bottom -i flow.nc) != *relative_* ]]
}

@test "a smooth nozzle of a real gas has no loss" {
    gmsh -v 1 -2 -order 2 -setnumber along 8 -setnumber across 1 "$ROOT"/cases/nozzle/*.geo -o nozzle.msh >/dev/null
    solve nozzle.msh "$ROOT/cases/nozzle/case.ini" -s fluid.model=peng-robinson -s fluid.substance=MM -s boundary.outlet.pressure=1.6e6
    means flow.nc mass_total_pressure:outlet total_temperature:outlet pressure_ratio static_pressure_ratio
    agree "${m[0]}" 1643183 100
    agree "${m[1]}" 530.28 0.01
    agree "${m[2]}" 1 1e-4
    agree "${m[3]} < 0.995" 1 0
}

@test "work leaves out a row's sliding, and a march records it with losses" {
    local sliding=(-s 'zone.fluid.velocity=0.2, 0' -s space.order=1 -s time.harmonics=1)
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${sliding[@]}"
    means flow.nc work power fx
    agree "${m[0]}" "2 * (${m[1]} - 0.2 * ${m[2]})" 1e-12
    agree "${m[0]} < -1e-4 && ${m[2]} > 1e-3" 1 0
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${sliding[@]}" -s time.scheme=bdf2 -s time.steps=8 -s time.periods=1 -s time.snapshots=2 \
        -s 'time.record=loss:left, right mass_mach:right'
    post series work power fx loss:left,right mass_mach:right -i flow.nc >recorded.tsv
    awk 'NR > 1 && ($2 - 2 * ($3 - 0.2 * $4))^2 > 1e-24 { bad = 1 } END { exit bad || NR != 10 }' recorded.tsv
    near "$(awk 'END { print $5 }' recorded.tsv)" "$(post series -q relative_total_pressure:{left,right} pressure:right -i flow.nc |
        awk 'END { printf "%.15g", ($2 - $3) / ($3 - $4) }')" 1e-9
}

@test "a march from rest, or from round-off, keeps a record that has gaps" {
    for speed in 0 1e-13; do
        solve "$GOOD/box.msh" "$DATA/plate.ini" -s motion.bottom.heave= -s motion.bottom.pitch= -s space.order=1 -s initial.velocity=$speed,0 \
            -s time.scheme=bdf1 -s time.steps=8 -s time.periods=1 -s time.record=mass_mach:right
        run --separate-stderr post series mass_mach:right -i flow.nc
        [[ $status == 0 && ${#lines[@]} == 9 && $stderr == *'starts after t = 0,'* ]]
    done
}

@test "the gradients of an efficiency, a loss and averages are exact" {
    tsassemble -q "$DATA/turbine-rotor.ini" -s design.bumps.type=hicks-henne -s design.bumps.boundary=blade -s design.bumps.count=2 \
        -s design.speed.type=number -s design.speed.values=0.1 -s zone.fluid.velocity=0,speed -i "$GOOD/rotor.nc" | tssolve -q -o flow.nc
    tsadjoint check -q 'mean(total_to_static_efficiency) + mean(loss:inlet,outlet) + mean(mass_relative_flow_angle:outlet) / 50' -i flow.nc |
        awk '{ print } NR > 1 && !(($2 - $3)^2 < (1e-6 * $3)^2) { bad = 1 } END { exit bad || NR != 4 }'
}

# bats test_tags=long
@test "in a stage, the rows' entropies add up, each quantity has its rows' frequencies, and gradients are exact" {
    cascade-geo "${COARSE[@]}" --gap 0.4 --row stator --pitch 1.25 --stagger 25 --camber down 4412 \
        --row rotor --pitch 1 --stagger -15 6412 >stage.geo
    gmsh -v 1 -2 -order 2 stage.geo >/dev/null
    solve stage.msh "$DATA/turbine-stage.ini" -s design.bumps.type=hicks-henne -s design.bumps.boundary=rotor -s design.bumps.count=2
    means flow.nc entropy_generation{,:stator,:rotor} fy{,:stator,:rotor}
    agree "${m[0]}" "${m[1]} + ${m[2]}" 1e-8
    agree "${m[3]}" "${m[4]} + ${m[5]}" 1e-13
    [ "$(post spectrum fy fy:stator pressure@2.2,0.3 -i flow.nc | cut -f 2 | xargs)" = 'frequency 0 0.08 0.1 0 0.1 0 0.08' ]
    post series fy fy:stator fy:rotor -i flow.nc | awk 'NR > 1 && ($2 - $3 - $4)^2 > 1e-26 { bad = 1 } END { exit bad || NR < 6 }'
    # One passage's flow fluctuates, and the whole wheel's does not.
    agree "$(amplitude total_pressure:outlet 1) > 1e-4" 1 0
    near "$(amplitude loss:rotor 1)" 0 1e-12
    refuses 1 'fy:stator lacks the frequency 0.08' tsadjoint evaluate 'amplitude(fy:stator, 0.08)' -i flow.nc
    tsadjoint check -q 'mean(total_to_total_efficiency) + mean(loss:rotor) + amplitude(fy, 0.1) + amplitude(mach:outlet, 0.08)' -i flow.nc |
        awk '{ print } NR > 1 && !(($2 - $3)^2 < (1e-6 * $3)^2) { bad = 1 } END { exit bad || NR != 3 }'
}

@test "a quantity that has no meaning is refused with the cure" {
    while IFS='|' read -r name message; do
        refuses 1 "$message" post series "$name" -i "$GOOD/rotor.nc"
    done <<'END'
vorticity:outlet|has no vorticity; use area_vorticity:outlet
pressure:blade|no flow crosses 'blade'; use area_pressure:blade
mass_pressure|needs a boundary
mass_presure:inlet|did you mean 'mass_pressure'
area_mach@0,0|belongs to a boundary
loss:outlet|takes a row, or two boundaries
loss:inlet,blade|no flow crosses 'blade'
loss:inlet,outlet,upper|NAME:FROM,TO
work|nothing vibrates
END
    solve "$GOOD/box.msh" "$DATA/plate.ini" -s time.harmonics=0 -s motion.bottom.heave=0.01 -s motion.bottom.pitch= -s space.order=1
    refuses 1 'has no period' post series work -i flow.nc
}
