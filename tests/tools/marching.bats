#!/usr/bin/env bats
# Time marching.
load common

MARCH=(-s time.scheme=dirk33 -s time.steps=24)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    box box.msh
    mesh2hdg -q box.msh -o mesh.nc
    export MESH=$PWD/mesh.nc
}

# march CASE [TSASSEMBLE OPTION]...: leaves flow.nc.
march() {
    tsassemble -q -i "$MESH" "$@" | tssolve -q -j 1 -o flow.nc
}

# ode RATE FIRST_U [KEY = VALUE of time]...: leaves case.ini.
ode() {
    printf '%s\n' '[flow]' 'equations = ode' "rate = $1" '[initial]' "u = $2" '[time]' "${@:3}" >case.ini
}

last() {
    post series -q "$@" -i flow.nc | awk 'END { print $2 }'
}

# total COLUMN, of the convergence history.
total() {
    post history -i flow.nc | awk -v name="$1" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k == name) c = k } { sum += $c } END { print sum }'
}

# bats test_tags=long
@test "each scheme has its design order on a deforming mesh" {
    for scheme in bdf1=1 bdf2=2 dirk22=2 dirk33=3; do
        for steps in 80 160; do
            march "$DATA/carried.ini" -s time.scheme=${scheme%=*} -s time.step=1/$steps
            errors[steps]=$(post error --time 1 -i flow.nc | awk 'END { print $2 }')
        done
        near "$(awk "BEGIN { print log(${errors[80]} / ${errors[160]}) / log(2) }")" "${scheme#*=}" 0.15
    done
}

@test "a uniform flow stays uniform on a deforming 3D mesh, with no Newton step" {
    box box.msh -order 2 -setnumber shape 5 -setnumber nx 2
    printf '%s\n' '[flow]' 'equations = euler' 'mach = 0.3' '[space]' 'order = 2' '[time]' 'scheme = dirk22' 'step = 0.3' 'end = 1' \
        '[motion]' 'surge = 0.1*sin(3*t)*x*y' 'sway = 0.1*t*(x^2 + z)' >case.ini
    printf '[boundary %s]\ntype = farfield\n' left right top bottom front back >>case.ini
    solve box.msh case.ini
    near "$(last density@0.4,0.6,0.2)" 1 1e-12
    [ "$(post series mass_flow:left -i flow.nc | cut -f 1 | xargs)" = 'time 0 0.3 0.6 0.9 1' ]
}

# bats test_tags=long
@test "a march stops once periodic, agrees with the spectral solution, and starts one" {
    march "$DATA/plate.ini" -s time.harmonics=4
    lift=$(amplitude cl 1) angle=$(phase cl 1) pressure=$(amplitude pressure@0.5,0.3 1) work=$(amplitude power)
    march "$DATA/plate.ini" "${MARCH[@]}" -s time.steps=60 -s time.periods=50 -s time.periodic_tolerance=1e-4 -s time.harmonics=4
    (($(post history -i flow.nc | wc -l) < 10 * 60))
    near "$(amplitude cl 1)" "$lift" "1e-3*$lift"
    near "$(phase cl 1)" "$angle" 0.1
    near "$(amplitude pressure@0.5,0.3 1)" "$pressure" "2e-3*$pressure"
    near "$(amplitude power)" "$work" "2e-3*$work"
    (($(total factorizations) < $(post history -i flow.nc | wc -l) / 2))
    tsassemble -q "$DATA/plate.ini" -i flow.nc | tssolve -q -o flow.nc
    near "$(post history -i flow.nc | awk 'NR == 2 { print $4 }')" 0 1e-4
}

@test "a closed box keeps its mass under a piston, and heats without loss" {
    printf '%s\n' '[flow]' 'equations = euler' '[initial]' 'density = 1' 'pressure = 1' '[space]' 'order = 2' '[time]' \
        'scheme = dirk33' 'step = 1' 'end = 60' '[motion]' 'surge = -0.3*x*sin(pi*t/120)^4' >case.ini
    printf '[boundary %s]\ntype = wall\n' left right top bottom >>case.ini
    march case.ini
    near "$(last density@0.5,0.5)" 1/0.7 1e-4
    near "$(last pressure@0.5,0.5)" '0.7^-1.4' 2e-4
    work=$(post series power -i flow.nc | awk 'NR > 1 { sum += $2 } END { print sum }')
    near "$work" '0.3 - (0.7^-0.4 - 1)/0.4' 1e-4
    refuses 1 'closed.*remove start = steady' tssolve -o other.nc -i <(tsassemble -q case.ini -i "$MESH" -s time.start=steady -s 'initial.pressure=1 + x/9')
}

# bats test_tags=long
@test "a stopped march resumes, and a later end continues it, to the same result" {
    for scheme in bdf2 dirk22; do
        options=("$DATA/plate.ini" "${MARCH[@]}" -s "time.scheme=$scheme" -s time.periods=2 -s time.snapshots=8 -s time.start=steady)
        march "${options[@]}"
        lift=$(last cl) pressure=$(amplitude pressure@0.5,0.3 1)
        rm flow.nc
        tsassemble -q "${options[@]}" -i "$MESH" -o flow.nc
        for steps in 3 40 25; do
            refuses 3 'steps allowed' tssolve -q -j 1 --steps $steps -i flow.nc -o flow.nc
        done
        refuses 1 unconverged post series cl -i flow.nc
        tssolve -q -j 1 -i flow.nc -o flow.nc
        near "$(last cl)" "$lift" 1e-7
        near "$(amplitude pressure@0.5,0.3 1)" "$pressure" 1e-7
        [ "$(post series cl -i flow.nc | wc -l)" -eq 50 ]
    done
    march "${options[@]}" -s time.periods=1
    tsassemble -q "${options[@]}" -i flow.nc | tssolve -q -j 1 -o flow.nc
    near "$(last cl)" "$lift" 1e-7
    [ "$(post series cl -i flow.nc | wc -l)" -eq 50 ]
}

# bats test_tags=long
@test "a killed march leaves a checkpoint that resumes" {
    ode 'cos(t) - u' 0 'scheme = bdf2' 'step = 0.001' 'end = 10'
    tsassemble -q case.ini -o system.nc
    tssolve -q -j 1 -i system.nc --checkpoint saved.nc -o flow.nc 3>&- &
    await test -e saved.nc
    kill -KILL $! && wait $! || true
    tssolve -q -j 1 -i saved.nc -o flow.nc
    near "$(last u)" '(cos(10) + sin(10) - exp(-10))/2' 1e-6
}

# Backward Euler has no solution for u' = u^2 with a step above 1/(4 u).
@test "a step that fails is taken in parts, and a blow-up is reported with the state kept" {
    ode 'u^2' 1 'scheme = bdf1' 'step = 0.5' 'end = 0.5'
    run tssolve -j 1 -o flow.nc -i <(tsassemble -q case.ini)
    [[ $status -eq 0 && $output == *'shorter parts'* ]]
    near "$(last u)" 2.7 0.7
    rm flow.nc
    refuses 3 'stopped at t = (0\.99|1\.00).*may blow up' tssolve -q -j 1 -o flow.nc -i <(tsassemble -q case.ini -s time.scheme=dirk33 -s time.step=0.05 -s time.end=2)
    near "$(last u --force --time 0.5)" 2 1e-3
}

# bats test_tags=long
@test "a march is analysed at any set, or at a frequency that is found afterwards" {
    ode 'cos(2*pi*t) + cos(2*pi*sqrt(2)*t) - 3*u' 0 'scheme = dirk33' 'frequencies = 1, sqrt(2)' 'step = 0.02' 'end = 16'
    march case.ini
    near "$(amplitude u 2)" '1/sqrt(9 + 8*pi^2)' 1e-5
    refuses 1 'frequencies have none in common' tsassemble case.ini -s time.steps=50
    march case.ini -s time.end=2
    refuses 1 'march for longer' post spectrum u -i flow.nc
    march case.ini -s time.frequencies= -s 'flow.rate=cos(3*t) - 4*u' -s time.end=7
    refuses 1 'give --frequency' post spectrum u -i flow.nc
    near "$(post spectrum u --frequency 0.477464829275686 -i flow.nc | awk 'NR == 3 { print $3 }')" 0.2 1e-5
}

@test "a marched solution is drawn and exported, and one of format 6 still opens" {
    march "$DATA/plate.ini" "${MARCH[@]}" -s time.periods=2 -s time.snapshots=4
    post plot series cl -i flow.nc -o series.png
    post plot spectrum -q cl density@0.5,0.5 -i flow.nc -o spectrum.png
    post plot history -i flow.nc -o history.png
    post vtk -i flow.nc -o flow.pvd
    [ "$(grep -o 'timestep="[^"]*' flow.pvd | cut -d '"' -f 2 | xargs)" = '2 2.5 3 3.5 4' ]
    [ "$(post series cl --samples 4 -i flow.nc | cut -f 1 | xargs)" = 'time 2 2.5 3 3.5' ]
    refuses 1 'from t = 2 to 4, and not at 1' post surface bottom --time 1 -i flow.nc
    ncgen -4 -o flow.nc "$DATA/format-6-marched.cdl"
    near "$(last u)" 1/1.25^4 1e-9
}

@test "mistakes in a march are found before it starts" {
    assemble=(tsassemble "$DATA/plate.ini" -i "$MESH" -o system.nc)
    refuses 1 "unknown scheme 'dirk3'; did you mean" "${assemble[@]}" -s time.scheme=dirk3
    refuses 1 "marching needs 'periods' or 'end'" "${assemble[@]}" "${MARCH[@]}"
    assemble+=("${MARCH[@]}" -s time.end=3)
    refuses 1 'a periodic stop needs' "${assemble[@]}" -s time.periodic_tolerance=1e-3
    refuses 1 "record.*unknown quantity 'presure'" "${assemble[@]}" -s time.record=presure@0.5,0.5
    refuses 1 'at t = 3: the motion folds the mesh' "${assemble[@]}" -s motion.bottom.heave=t^3/20
    refuses 1 'cannot go with dirk33' "${assemble[@]}" --matrix
    run "${assemble[@]}" -s time.steps=4
    [[ $output == *'warning: '*'frequency 0.5, and a cycle has only 4 steps'* ]]
}

@test "a march without a period goes on with its snapshots evenly spread" {
    march "$DATA/carried.ini" -s time.step=0.02 -s time.end=1.38 -s time.snapshots=20
    tsassemble -q "$DATA/carried.ini" -s time.snapshots=20 -s time.end=3.1 -s time.step=0.02 -i flow.nc | tssolve -q -j 1 -o flow.nc
    [ "$(post series flux:top -i flow.nc | wc -l)" -eq 157 ]
    near "$(post series -q u@0.5,0.5 -i flow.nc | awk 'NR > 2 && $1 - t > gap { gap = $1 - t } { t = $1 } END { print gap }')" 0.155 0.08
}

@test "too few snapshots are never interpolated or analysed in silence" {
    options=("$DATA/carried.ini" -s time.step=0.05 -s time.end=2 -s 'boundary.left.value=sin(6*pi*t)' -s 'time.frequencies=0.5, 3')
    march "${options[@]}"
    post series u@0,0.5 --time 1.01 -i flow.nc >series.tsv 2>log
    [ "$(grep -c 'too few time levels' log)" = 0 ]
    march "${options[@]}" -s time.snapshots=10
    [[ $(post surface left --time 1.1 -i flow.nc 2>&1) == *'warning: '*'too few time levels to interpolate'* ]]
    [[ $(post spectrum u@0,0.5 -i flow.nc 2>&1) == *'warning: '*'to show frequency 3 '* ]]
}

@test "a rate may start at the edge of its domain" {
    ode '1 - sqrt(u)' 0 'scheme = dirk33' 'step = 0.005' 'end = 2*(log(2) - 0.5)'
    march case.ini
    near "$(last u)" 0.25 1e-4
}
