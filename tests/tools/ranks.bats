#!/usr/bin/env bats
# The distributed tools against the serial ones, and how they end.
# shellcheck disable=SC2154 # common.bash sets DATA
load common
load ../support/ranks

setup_file() {
    has_ranks || skip 'it needs mpirun, and make MPI=1'
    export GOOD=$BATS_FILE_TMPDIR OMPI_MCA_mpi_yield_when_idle=1 OMP_NUM_THREADS=1
    cd "$GOOD" || return
    box box.msh -order 2 -setnumber nx 4 -setnumber ny 3
    mesh2hdg -q box.msh | tee mesh.nc | tsassemble -q "$DATA/plate.ini" -s time.harmonics=1 -s design.bumps.type=hicks-henne \
        -s design.bumps.boundary=bottom -s design.bumps.count=2 | tee system.nc | tssolve -q -o flow.nc
}

# contents FILE: a word a line, of all but what tells of the run itself.
contents() {
    ncdump -p 9,15 "$1" | awk 'NR == 1 || /:history/ { is_run = NR > 1; if (NR > 1) next }
        /^\t+:/ { is_run = /:continuation_cfl/ } /^ [a-z_]+ =/ { is_run = /^ convergence_/ }
        NR > 1 && !is_run && !/^\tconvergence_row = / { gsub(/[,;]/, " "); for (k = 1; k <= NF; k++) print $k }'
}

# same FILE FILE TOLERANCE: the two datasets have the same words, and numbers that near.
same() {
    paste <(contents "$1") <(contents "$2") | awk -F '\t' -v tolerance="$3" '
        $1 != $2 && !($1 ~ /^-?[0-9]/ && $2 ~ /^-?[0-9]/ && ($1 - $2)^2 <= tolerance^2 * (1 + $1^2)) { print; bad = 1; exit }
        END { exit bad || NR < 500 }'
}

# same_steps FILE FILE FRACTION: Newton's method went the same way, so the linear solvers are alike too.
same_steps() {
    paste <(post history -i "$1" | cut -f 4,7) <(post history -i "$2" | cut -f 4,7) |
        awk -v fraction="$3" 'NR > 1 && $1 > 1e-9 && (($3 / $1 - 1)^2 > fraction^2 || $2 != $4) { print; bad = 1 } END { exit bad || NR < 4 }'
}

@test "any number of ranks give the serial dataset of a moving mesh" {
    for ranks in 1 2 3 4 7; do
        on $ranks tssolve -q -i "$GOOD/system.nc" -o flow.nc
        same "$GOOD/flow.nc" flow.nc 1e-9
        same_steps "$GOOD/flow.nc" flow.nc 0.05
    done
    tsassemble -q "$DATA/plate.ini" -s time.harmonics=1 -s flow.mach=0.3001 -i "$GOOD/mesh.nc" | tssolve -q -o other.nc
    run ! same flow.nc other.nc 1e-9
}

@test "a rotating stage is tied across ranks, by either solver" {
    gmsh -v 1 -3 -order 2 "$DATA/annulus.geo" -setnumber rows 2 -setnumber nx 1 -setnumber nt1 3 -setnumber nt2 3 -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh | tsassemble -q "$DATA/annuli.ini" -s space.order=1 -s time.harmonics=1 \
        -s 'boundary.inlet.density=1.4 + 0.01*cos(12*theta)' -s boundary.outlet.radial_equilibrium=hub -o system.nc
    tssolve -q --linear direct -i system.nc -o serial.nc
    on 2 tssolve -q --linear direct -i system.nc -o flow.nc
    same serial.nc flow.nc 1e-11
    same_steps serial.nc flow.nc 1e-4
    on 5 tssolve -q -i system.nc -o flow.nc
    same serial.nc flow.nc 1e-7
}

@test "a march on two ranks is resumed on one, with its record" {
    tsassemble -q "$DATA/carried.ini" -s 'time.record=u@0.1,0.2 u@0.9,0.8' -i "$GOOD/mesh.nc" -o system.nc
    tssolve -q -i system.nc -o serial.nc
    refuses 3 'the march stopped at' on 2 tssolve -q --steps 40 -o half.nc <system.nc
    tssolve -q -i half.nc -o flow.nc
    same serial.nc flow.nc 1e-8
}

# Its short steps magnify the rounding of narrow factors, so it takes the exact ones.
@test "a turbulent flow takes the same steps, through its patches" {
    gmsh -v 1 -2 -setnumber y_plus 10 -setnumber growth 3.5 -setnumber along 4 "$ROOT/cases/flat-plate/plate.geo" -o plate.msh >/dev/null
    mesh2hdg -q plate.msh | tsassemble -q "$ROOT/cases/flat-plate/case.ini" -s space.order=2 -o system.nc
    tssolve -q --linear direct -i system.nc -o serial.nc
    post history -i serial.nc | awk '$2 == 2 && $6 > 0 && $6 < 0.5 { short = 1 } END { exit !short }'
    on 2 tssolve -q --linear direct -i system.nc -o flow.nc
    same serial.nc flow.nc 1e-6
    same_steps serial.nc flow.nc 0.05
}

@test "two ranks give the serial adjoint, and pass its check" {
    local objective='mean(cd) + amplitude(pressure@0.5,0.5, 0.5) + area(bottom)'
    tsadjoint solve -q "$objective" -i "$GOOD/flow.nc" -o serial.nc
    on 2 tsadjoint solve -q "$objective" -i "$GOOD/flow.nc" -o adjoint.nc
    same serial.nc adjoint.nc 1e-6
    on 2 tsadjoint check -q --variable bumps.1 "$objective" -i adjoint.nc >check.tsv
    near "$(awk 'NR == 2 { print $4 } NR > 2 { print "twice" }' check.tsv)" 0 1e-6
}

@test "ranks fail with one message, whether all find the fault or one" {
    refuses 1 'cannot open missing.nc' on 2 tssolve -i missing.nc -o flow.nc
    local tool=("$DISTRIBUTED/tssolve" -i "$GOOD/system.nc" -o flow.nc)
    refuses 1 'needs about [0-9]+ MB of memory on a rank' launch -n 1 "${tool[@]}" : -n 1 "${tool[@]}" --memory 1
    refuses 2 "unknown option.*--wrong" launch -n 1 "${tool[@]}" : -n 1 "${tool[@]}" --wrong
    [ ! -e flow.nc ]
}

@test "a signal to mpirun stops all ranks after a step, with the state kept" {
    tsassemble -q "$DATA/carried.ini" -s time.step=1e-5 -i "$GOOD/mesh.nc" -o system.nc
    "${MPIRUN[@]}" -n 2 "$DISTRIBUTED/tssolve" -q -i system.nc --checkpoint saved.nc -o flow.nc 2>log 3>&- &
    await test -e saved.nc
    kill -s USR1 $!
    wait $! && status=0 || status=$?
    [ "$status" -eq 3 ]
    [ "$(grep -c interrupted log)" -eq 1 ]
    post info -i flow.nc | grep -q unconverged
}
