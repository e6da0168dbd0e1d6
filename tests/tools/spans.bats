#!/usr/bin/env bats
# Rows round an axis: their torque, averages and profiles against exact flows, and their pictures.
# shellcheck disable=SC2016,SC2154 # the programs are awk's; means sets m
load common

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR OMP_NUM_THREADS=1
    gmsh -v 1 -3 -order 3 "$DATA/annulus.geo" -o "$GOOD/annulus.msh" >/dev/null
    mesh2hdg -q "$GOOD/annulus.msh" | tsassemble -q "$DATA/annulus.ini" --amend "$DATA/free-vortex.ini" | tssolve -q -o "$GOOD/vortex.nc"
    passage-mesh --blades 24 --hub 3 --shroud 4.5 --stagger -30,-50 --size 0.4 --layers 2 4412 | mesh2hdg -q - |
        tsassemble -q "$DATA/compressor.ini" | tssolve -q -o "$GOOD/rotor.nc"
}

@test "a free vortex mixes out without loss, to its own state at the mean radius" {
    means "$GOOD/vortex.nc" {radius,tangential_velocity,axial_velocity,total_pressure,pressure,flow_angle,relative_flow_angle}:outlet \
        {mass_total_pressure,area_radius,torque,mass_flow,wheel_mass_flow}:outlet {relative_tangential_velocity,radial_velocity}@0.3,1.2,0.5
    agree "${m[0]} * ${m[1]}" 0.5 1e-6
    agree "${m[2]}" 0.4 1e-6
    agree "${m[3]}" 1.032^3.5 2e-5
    agree "${m[4]}" "(1 - 0.05 / ${m[0]}^2)^3.5" 2e-5
    agree "${m[5]}" "atan2(${m[1]}, 0.4) * 180 / pi" 1e-4
    agree "${m[6]}" "atan2(${m[1]} - pi / 10 * ${m[0]}, 0.4) * 180 / pi" 1e-4
    agree "${m[7]}" 1.032^3.5 1e-6
    agree "${m[8]}" "2 / 3 * (1.5^3 - 1) / (1.5^2 - 1)" 1e-5
    agree "${m[9]} / ${m[10]}" 0.5 1e-6
    agree "${m[11]} / ${m[10]}" 12 1e-9
    agree "${m[12]}" "0.5 / 1.3 - pi / 10 * 1.3" 1e-4
    agree "${m[13]}" 0 1e-4
    [[ $(post info -i "$GOOD/vortex.nc") == *"along (1, 0, 0)"*"rotor: 3 rpm, 12 blades, pitch 30 degrees"* ]]
}

@test "a rotor's torque is its work, and obeys Euler's equation" {
    means "$GOOD/rotor.nc" power torque mass_flow:outlet {total_enthalpy,radius,tangential_velocity}:{inlet,outlet} \
        mass_{pressure_ratio,temperature_ratio,total_to_total_efficiency} mass_total_{pressure,temperature}:{inlet,outlet}
    agree "${m[0]} < -1e-3" 1 0
    agree "${m[0]}" "${m[1]} * 0.9 * pi / 30" 1e-12
    agree "${m[2]} * (${m[3]} - ${m[4]}) / ${m[0]}" 1 1e-5
    agree "${m[2]} * (${m[5]} * ${m[7]} - ${m[6]} * ${m[8]}) / ${m[1]}" 1 1e-3
    agree "${m[9]}" "${m[13]} / ${m[12]}" 1e-12
    agree "${m[10]}" "${m[15]} / ${m[14]}" 1e-12
    agree "${m[11]}" "(${m[9]}^(2 / 7) - 1) / (${m[10]} - 1)" 1e-9
    refuses 1 'turns from passage to passage' post series wheel_fy -i "$GOOD/rotor.nc"
    refuses 1 'use radial_velocity' post series velocity_y:outlet -i "$GOOD/rotor.nc"
}

@test "circular Couette flow has its exact torque, and only the wall that turns does work" {
    gmsh -v 1 -2 -order 4 "$DATA/arcs.geo" -o arcs.msh >/dev/null
    local rpm exact='4 * pi * 0.05 * 0.01 * 1.96 / 0.96'
    for rpm in 0 0.3/pi; do
        solve arcs.msh "$DATA/arcs.ini" -s space.order=4 -s zone.rotor.rpm=$rpm -s initial.velocity=0,0 -s time.end=200
        read -r -a last < <(post series wheel_{torque,power}:{inner,outer} -i flow.nc | tail -1)
        near "${last[1]}" "-$exact" 1e-7
        near "${last[2]}" "$exact" 1e-7
        near "${last[3]}" "0.01 * ${last[1]}" 1e-10
        near "${last[4]}" 0 1e-15
    done
}

# worst EXPRESSION: its largest size over the rows of a table, in terms of the columns $1 and so on.
worst() {
    awk -F '\t' "NR > 1 { print ($1) + 0 }" | largest
}

# bats test_tags=long
@test "the profiles of a free vortex are exact, on a boundary and inside any kind of element" {
    local shape station
    for shape in 0 1 2; do
        solid_mesh annulus.msh -order 3 -setnumber simplices $shape "$DATA/annulus.geo"
        mesh2hdg -q annulus.msh | tsassemble -q "$DATA/annulus.ini" --amend "$DATA/free-vortex.ini" | tssolve -q -o flow.nc
        for station in outlet x=0.2 axial=0.25 x=0.5; do
            post span $station tangential_velocity area_pressure pressure_ratio --points 8 -i flow.nc >table
            [ "$(wc -l <table)" = 9 ]
            near "$(worst '$3 - 1 - $1 / 2' <table)" 0 1e-4
            near "$(worst '$4 - 0.56 * (1 - 0.05 / $3^2)^2.5' <table)" 0 3e-4
            near "$(worst '$5 - 0.5 / $3' <table)" 0 3e-4
            near "$(worst '$6 - (1 - 0.05 / $3^2)^3.5' <table)" 0 3e-4
            near "$(worst '$7 - 1' <table)" 0 3e-4
        done
    done
}

@test "a rotor's rings add up to its outlet, and are drawn beside measurements" {
    means "$GOOD/rotor.nc" wheel_mass_flow:outlet mass_temperature_ratio
    read -r flow ratio < <(post span outlet temperature_ratio --points 100 -i "$GOOD/rotor.nc" |
        awk 'NR > 1 { m += $3 * $4; t += $3 * $4 * $5 } END { printf "%.12g %.12g\n", m * 0.03 * atan2(0, -1), t / m }')
    near "$flow / ${m[0]}" 1 1e-3
    near "$ratio" "${m[1]}" 1e-5
    printf '# A rig.\nradius, pressure_ratio, mach\n3.3, 1.008, -\n4.2, 1.001, 0.27\n' >rig.csv
    post plot span outlet mass_pressure_ratio mach --measured rig.csv -i "$GOOD/rotor.nc" -o span.svg
    [ "$(grep -c '>measured<' span.svg)" -ge 2 ]
    printf 'span mach\n50 0.3\n' >rig.txt
    refuses 1 'span of 50.*from 0 to 1' post plot span outlet mach --measured rig.txt -i "$GOOD/rotor.nc" -o span.svg
    printf 'span mach\n0.5 fast\n' >rig.txt
    refuses 1 'rig.txt:2: mach' post plot span outlet mach --measured rig.txt -i "$GOOD/rotor.nc" -o span.svg
    refuses 1 'does not lie across' post span hub -i "$GOOD/rotor.nc"
    refuses 1 'x=9: it misses the mesh' post span x=9 -i "$GOOD/rotor.nc"
    refuses 1 'use radial_velocity' post span outlet velocity_y -i "$GOOD/rotor.nc"
    refuses 1 "did you mean 'mach'" post span outlet mac -i "$GOOD/rotor.nc"
}

# bats test_tags=long
@test "the sections of a blade lie on their cylinders, and add up to the moment of its whole surface" {
    post surface blade --span 0.25 -i "$GOOD/rotor.nc" >table
    near "$(worst 'sqrt($3^2 + $4^2) - 3.375' <table)" 0 1e-3
    near "$(worst '$2 - $NF' <table)" 0 1e-3
    for span in 0.1057 0.3943 0.6057 0.8943; do post surface blade --span $span -i "$GOOD/rotor.nc"; done >table
    # A point's area is a length on the cylinder, which the blade's lean shortens.
    torque=$(awk -F '\t' '$1 == "time" { for (k = 1; k <= NF; k++) at[$k] = k; next }
        { sum += 0.375 * $8 * ($at["pressure"] - 0.95) * ($3 * $7 - $4 * $6) / sqrt(1 - ($3 * $6 + $4 * $7)^2 / ($3^2 + $4^2)) } END { print sum }' table)
    whole=$(post surface blade -i "$GOOD/rotor.nc" | awk -F '\t' 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k; next }
        { sum += $8 * ($at["pressure"] - 0.95) * ($3 * $7 - $4 * $6) } END { print sum }')
    near "$torque / $whole" 1 0.005
    post plot surface blade pressure --span 0.5 -i "$GOOD/rotor.nc" -o loading.svg
    refuses 1 'does not reach a span' post surface hub --span 0.5 -i "$GOOD/rotor.nc"
}

@test "a linear cascade has profiles along its height, as means over time" {
    box cube.msh -setnumber shape 4
    local density='density=1 + z/2 + 0.2*cos(2*pi*(t/2 - x))' options
    printf '%s\n' '[flow]' 'equations = euler' '[space]' 'order = 3' '[initial]' 'pressure = 1' "$density" 'velocity = 0.5, 0.1*z, 0' \
        '[boundary left]' 'type = farfield' "$density" 'velocity = 0.5, 0.1*z, 0' '[boundary right]' 'type = outlet' \
        '[boundary front]' 'type = slip' '[boundary back]' 'type = slip' '[boundary bottom]' 'type = periodic' 'partner = top' '[time]' 'frequency = 0.5' >case.ini
    for options in '-s time.harmonics=1' '-s time.scheme=dirk33 -s time.steps=12 -s time.periods=1'; do
        # shellcheck disable=SC2086 # it is several words
        solve cube.msh case.ini $options
        post span x=0.4 density area_density velocity_y --points 4 -i flow.nc >table
        [ "$(cut -f 1-4 table | head -1 | xargs)" = 'span axial height mass_flux' ]
        near "$(worst '$6 - 1 - $3 / 2' <table)" 0 1e-3
        near "$(worst '$5 - $6 - 0.02 / $6' <table)" 0 1e-3
        near "$(worst '$7 - 0.1 * $3' <table)" 0 1e-3
    done
    post plot field density --span 0.5 -i flow.nc -o cut.png
}

@test "lift is across the free stream, however far the mesh has turned in it" {
    box box.msh
    printf '%s\n' '[flow]' 'equations = euler' 'mach = 0.3' '[space]' 'order = 3' '[zone fluid]' 'rpm = 1' 'center = 0.5, 0.5' \
        '[time]' 'scheme = dirk33' 'step = 1' 'end = 6' >case.ini
    printf '[boundary %s]\ntype = farfield\n' left right top bottom >>case.ini
    solve box.msh case.ini
    read -r -a last < <(post series cl:right cd:right -i flow.nc | tail -1)
    near "${last[1]}" 0 1e-3
    near "${last[2]}" '2 * cos(pi / 5)' 1e-3
    refuses 1 'use mass_mach' post series mach:right -i flow.nc
}

# bats test_tags=long
@test "the gradients of mixed-out and mass-averaged figures are exact in an annulus" {
    tsassemble -q "$DATA/compressor.ini" -s design.speed.type=number -s design.speed.key=zone.fluid.rpm -i "$GOOD/rotor.nc" | tssolve -q -o flow.nc
    tsadjoint check -q 'mean(loss) + mean(mass_loss) + mean(mass_total_to_total_efficiency) + mean(wheel_torque)' -i flow.nc >table
    near "$(worst '$4' <table)" 0 1e-7
}
