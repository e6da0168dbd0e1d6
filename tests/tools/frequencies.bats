#!/usr/bin/env bats
# Any set of frequencies, ODEs, and freqadapt.
load common

LINEAR='6*cos(2*pi*t) + 6*cos(6*pi*t)'
CUBIC=$BATS_TEST_DIRNAME/../../cases/ode/case.ini

# ode RATE [KEY = VALUE of time]...: leaves case.ini.
ode() {
    printf '%s\n' '[flow]' 'equations = ode' "rate = $1" '[time]' "${@:2}" >case.ini
}

# at QUANTITY FREQUENCY: its amplitude in flow.nc.
at() {
    post spectrum -q "$1" -i flow.nc | awk -v f="$2" 'NR > 1 && ($2 - f)^2 < 1e-16 { print $3 }'
}

frequencies() {
    post spectrum "$1" -i flow.nc | awk 'NR > 2 { printf "%s%.9g", (NR > 3 ? " " : ""), $2 }'
}

largest_indicator() {
    freqadapt indicate -i flow.nc | sort -g -k 3 | tail -n 1 | cut -f "$1"
}

refine() {
    freqadapt refine -q -i flow.nc | tssolve -q -o flow.nc
}

@test "the linear ODE asks for 3, and then for nothing" {
    ode "$LINEAR" 'frequencies = 1'
    tsassemble -q case.ini | tssolve -q -o flow.nc
    [ "$(freqadapt indicate -i flow.nc | head -n 1)" = $'zone\tfrequency\tindicator' ]
    [ "$(largest_indicator 2)" = 3 ]
    near "$(largest_indicator 3)" 6 1e-9
    refine
    near "$(at u 1)" '3/pi' 1e-10
    near "$(at u 3)" '1/pi' 1e-10
    near "$(post series u --time 0.3 -i flow.nc | awk 'END { print $2 }')" '(3*sin(0.6*pi) + sin(1.8*pi))/pi' 1e-10
    near "$(largest_indicator 3)" 0 1e-12
    refine
    [ "$(frequencies u)" = '1 3' ]
}

# bats test_tags=long
@test "the cubic ODE has its known spectrum, and adaptation from the mean finds it" {
    tsassemble -q "$CUBIC" | tssolve -q -o flow.nc
    for pair in 0=-0.01047554 1=2.35335889 4=0.65962585 6=0.57208466 2=0.17867039 3=0.13979367; do
        near "$(at u "${pair%=*}")" "${pair#*=}" 1e-8
    done
    tsassemble -q "$CUBIC" -s time.frequencies=0 | adapt-frequencies -q u --frequencies 5 -o flow.nc >rounds.tsv
    [ "$(frequencies u)" = '1 2 3 4 6' ]
    [ "$(head -n 1 rounds.tsv)" = $'frequencies\tadded\tvalue\tchange\tseconds' ]
    [ "$(wc -l <rounds.tsv)" -eq 7 ]
}

# u = 1/(2 + v) with v' = -v + cos(2 pi t) + cos(2 pi sqrt(2) t), whose mean is a series in v.
# bats test_tags=long
@test "without a common period, the mean comes from the coefficients and the loop settles" {
    ode 'u^2*(1/u - 2 - cos(2*pi*t) - cos(2*pi*sqrt(2)*t))' 'frequencies = 1' '[initial]' 'u = 0.4'
    run adapt-frequencies 'mean(u)' --tolerance 1e-5 -o flow.nc < <(tsassemble -q case.ini)
    [[ $status -eq 0 && $output == *'has converged, with'* ]]
    [[ $(frequencies u) == '0.414213562 1 1.41421356 '*'2 2.41421356'* ]]
    a='(1/(1 + 4*pi^2))' b='(1/(1 + 8*pi^2))'
    near "$(at u 0)" "1/2 + ($a + $b)/16 + (3*($a^2 + $b^2)/8 + 1.5*$a*$b)/32" 1e-5
}

# bats test_tags=long
@test "a wave of two unrelated frequencies crosses a moving mesh, by either linear solver" {
    wave='sin(2*(t - x)) + 0.5*cos(sqrt(2)*(t - x))'
    box box.msh -setnumber shape 2 -setnumber ny 1
    cat >case.ini <<END
[flow]
equations = convection-diffusion
velocity = 1, 0
[space]
order = 6
[time]
frequencies = 1/pi, sqrt(2)/(2*pi)
[motion]
heave = 0.1*sin(2*t)
[exact]
u = $wave
$(for side in left right top bottom; do printf '[boundary %s]\ntype = dirichlet\nvalue = %s\n' $side "$wave"; done)
END
    for options in 'spectral 1' 'direct 1' 'spectral 1.6' 'direct 1.6'; do
        mesh2hdg -q box.msh | tsassemble -q case.ini -s "time.oversampling=${options#* }" | tssolve -q --linear "${options% *}" -o flow.nc
        near "$(relative_error)" 0 1e-7
    done
}

@test "a frequency that only a boundary has is found, in each zone" {
    printf 'Include "%s";\nPhysical Surface("again") = {1};\n' "$DATA/box.geo" >zones.geo
    gmsh -v 1 -2 zones.geo >/dev/null
    solve zones.msh "$DATA/plate.ini" -s time.frequencies=0.5 -s time.oversampling=3 \
        -s 'boundary.right.pressure=(1 + 0.01*sin(2*pi*0.37*t))/(1.4*0.09)'
    [ "$(freqadapt indicate -i flow.nc | cut -f 1 | uniq | xargs)" = 'zone fluid again' ]
    refine
    [ "$(frequencies cl)" = '0.37 0.5' ]
}

@test "harmonics may be listed, and a listed set starts from another and from its stored instants" {
    box box.msh
    solve box.msh "$DATA/plate.ini"
    lift=$(amplitude cl 1)
    solve box.msh "$DATA/plate.ini" -s 'time.frequencies=1, 1/2'
    near "$(amplitude cl 1)" "$lift" 1e-12
    tsassemble -q "$DATA/plate.ini" -s 'time.frequencies=0.5, 1, 1.3' -s time.oversampling=1 -i flow.nc | tssolve -q -o flow.nc
    near "$(amplitude cl 1)" "$lift" "0.02*$lift"
    diff <(post series cl -i flow.nc | cut -f 1) <(freqadapt times 0.5 1 1.3 | cut -f 2)
    ncgen -4 -o flow.nc "$DATA/format-6-uneven.cdl"
    near "$(at u 2.6)" '1/sqrt(1 + (5.2*pi)^2)' 1e-9
}

@test "bad sets are named" {
    ode 'cos(2*pi*t) + cos(2*pi*2.6*t) - u' 'frequencies = 1, 2.6'
    refuses 1 'the frequency 2.6 is repeated' tsassemble case.ini -s 'time.frequencies=1, 2.6, 13/5'
    refuses 1 'frequencies 1 and 1.000001 are nearly equal' freqadapt times 1 1.000001
    refuses 1 'ill-conditioned.* 0, 1e-08 apart' tsassemble case.ini -s 'time.frequencies=1e-8, 1, 2.6' -s time.oversampling=1
    refuses 1 'frequency -1 is negative' tsassemble case.ini -s time.frequencies=-1
    refuses 1 'decimals take a point' tsassemble case.ini -s time.frequencies=0,2
    refuses 1 'oversampling must be at least 1' tsassemble case.ini -s time.oversampling=0.5
    refuses 1 'case.ini:3: rate: it varies at frequencies 1, 2.6, which the set \{3\} lacks' tsassemble case.ini -s time.frequencies=3
    run tsassemble case.ini -s 'time.frequencies=1, 1.001' -o system.nc
    [[ $status -eq 0 && $output == *'at frequency 2.6, which the set'*'1 and 1.001 are nearly equal'* ]]
    echo 'harmonics = 2' >>case.ini
    refuses 1 'give harmonics or frequencies, not both' tsassemble case.ini
}

@test "an ODE refuses what needs a mesh, and freqadapt what it cannot adapt" {
    ode 'cos(2*pi*t) - u' 'frequencies = 1'
    tsassemble -q case.ini | tee system.nc | tssolve -q -o flow.nc
    refuses 1 'plain u' post series u@0,0 -i flow.nc
    refuses 1 'no mesh for vtk' post vtk -i flow.nc -o flow.vtu
    refuses 1 'holds an ode' tsassemble "$DATA/poisson.ini" -i flow.nc
    refuses 1 'expression of u and t' tsassemble case.ini -s flow.rate=x
    refuses 1 'no meaning here for ode' tsassemble case.ini -s space.order=2
    refuses 1 'run tssolve first' freqadapt indicate -i system.nc
    refuses 1 "unknown quantity 'v'" adapt-frequencies v -i system.nc -o other.nc
    refuses 2 'needs a number' adapt-frequencies u --tolerance small -o other.nc
    refuses 2 'times needs frequencies' freqadapt times
    tsassemble -q case.ini -s time.scheme=bdf2 -s time.steps=20 -s time.periods=1 | tssolve -q -o flow.nc
    refuses 1 'marched by bdf2' freqadapt refine -i flow.nc -o other.nc
}

# values VARIABLE FILE: one a line.
values() {
    ncdump -v "$1" "$2" | sed -n "/^ $1 =/,/;/p" | tr -s ' ,;' '\n' | grep '^-\?[0-9]'
}

# Both files hold du/dt = cos(2 pi t) - k u with k = 3, on a triangle.
@test "an ODE of format 6 opens on a point, resumes and restarts" {
    ncgen -4 -o system.nc "$DATA/format-6-ode-matrix.cdl"
    tssolve -q -i system.nc -o flow.nc
    near "$(at u 1)" '1/sqrt(9 + 4*pi^2)' 1e-10
    ncdump -h flow.nc >header
    grep -q ':dimension = 0' header
    grep -q 'element_point = 1 ' header
    grep -q 'u_trace(instant, face_point)' header

    ncgen -4 -o old.nc "$DATA/format-6-ode-adjoint.cdl"
    near "$(post gradient -i old.nc | awk 'END { print $2 }')" '-3/(9 + 4*pi^2)^1.5' 1e-10
    tssolve -q --steps 0 -i old.nc -o flow.nc
    near "$(at u 1)" '1/sqrt(9 + 4*pi^2)' 1e-10
    tsadjoint solve -q 'amplitude(u,1)' -i old.nc -o new.nc
    near "$(values adjoint_u new.nc | head -n 1)" "$(values adjoint_u old.nc | awk 'NR <= 3 { sum += $1 } END { printf "%.15g", sum/3 }')" 1e-9
    ode 'cos(2*pi*t) - 2*u' 'frequencies = 1, 2'
    tsassemble -q case.ini -i old.nc | tssolve -q --linear direct -o flow.nc
    near "$(at u 1)" '1/sqrt(4 + 4*pi^2)' 1e-10

    ncgen -4 -o old.nc "$DATA/format-6-marched.cdl"
    ode -u 'scheme = bdf1' 'step = 0.25' 'end = 2' '[initial]' 'u = 1'
    tsassemble -q case.ini -i old.nc | tssolve -q -o flow.nc
    near "$(post series u -i flow.nc | awk 'END { print $2 }')" 1/1.25^8 1e-9
}

@test "make adapt leaves a table and a solution" {
    ode "$LINEAR" 'frequencies = 1'
    printf 'ADAPT = amplitude(u,3)\ninclude %s/scripts/case.mk\n' "$ROOT" >Makefile
    make -s adapt 2>/dev/null
    near "$(awk 'END { print $3 }' adaptation.tsv)" 1/pi 1e-10
    post info -i adapted.nc | grep -q 'frequencies 1, 3,'
}

@test "an ODE converges from a poor guess and at any rate, and a drifting one is refused" {
    for trial in '2-exp(u) 30 log(2)' '1-u^3 1e4 1' '1-u^3 0 1' '1e-12*(1-u) 5 1' '0.01*(1-u) 0 1' '1e9*(3e-7-u) 0 3e-7'; do
        read -r rate guess answer <<<"$trial"
        ode "$rate" '[initial]' "u = $guess"
        tsassemble -q case.ini | tssolve -q -o flow.nc
        near "$(at u 0)" "$answer" "1e-9*$answer"
    done
    ode 'cos(2*pi*t)^2' 'frequencies = 2'
    refuses 1 'its mean is 0.5, so u grows' tsassemble case.ini
    ode 'cos(2*pi*t) - sqrt(u - 5) + 2' 'frequencies = 0.7' '[initial]' 'u = 9'
    refuses 1 'varies at frequency 1,' tsassemble case.ini
}

@test "forcing with jumps keeps its exact harmonics, and a narrow pulse is seen" {
    ode 't - floor(t) - u' 'frequency = 1' 'harmonics = 3'
    run tsassemble case.ini -o system.nc
    [[ $status -eq 0 && $output == *'at frequencies 4, 5,'* ]]
    ode '(sin(2*pi*t) > 0 ? 1 : -1) - u' 'frequencies = 1'
    tsassemble -q case.ini | tssolve -q -o flow.nc
    refine
    post info -i flow.nc | grep -q 'frequencies = 1, 3$'
    ode '(abs(t - floor(t) - 0.315) < 0.005 ? 100 : 0) - u' 'frequency = 1' 'harmonics = 3'
    run tsassemble case.ini -o system.nc
    [[ $output == *'rate: it varies'* ]]
}
