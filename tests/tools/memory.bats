#!/usr/bin/env bats
# The estimate of memory, and solves that are short of it.
# shellcheck disable=SC2154 # common.bash sets DATA
load common
load ../support/ranks

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR OMPI_MCA_mpi_yield_when_idle=1 OMP_NUM_THREADS=1
    cd "$GOOD" || return
    box box.msh -setnumber shape 5 -setnumber length 2 -setnumber nx 8 -setnumber ny 5 -setnumber nz 4
    mesh2hdg -q box.msh | tsassemble -q "$DATA/panel.ini" -s space.order=1 -s time.harmonics=1 -o system.nc
    tssolve -q -i system.nc -o flow.nc
    tssolve --estimate 3 -i system.nc -o estimate.tsv
}

# estimate RANKS COLUMN
estimate() {
    awk -v ranks="$1" -v name="$2" 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k } $1 == ranks { print $at[name] }' "$GOOD/estimate.tsv"
}

# peak FILE, in megabytes
peak() {
    post history -i "$1" | awk 'END { print $14 }'
}

needs_disk() {
    [ "$(stat -f -c %T "$TMPDIR")" != tmpfs ] || skip 'the temporary folder is kept in memory'
}

@test "the estimate is near the memory that a solve takes" {
    [ "$(cut -f 1,2 "$GOOD/estimate.tsv" | xargs)" = 'ranks elements 1 160 2 80 3 54' ]
    near "$(estimate 1 memory)" "$(peak "$GOOD/flow.nc")" "0.25 * $(peak "$GOOD/flow.nc")"
    refuses 1 '160 elements cannot be divided among 161 ranks' tssolve --estimate 161 -i "$GOOD/system.nc"
}

@test "factors that do not fit are computed in turn, and then kept on disk, to the same result" {
    needs_disk
    local least disk
    least=$(estimate 1 least_memory) disk=$(estimate 1 disk)
    tssolve --memory $((least + disk - 10)) -i "$GOOD/system.nc" -o turn.nc 2>log
    run ! grep -q 'do not fit' log
    tssolve --memory "$least" -i "$GOOD/system.nc" -o flow.nc 2>log
    near "$(sed -n "s|.*do not fit in memory, so their \(.*\) MB are kept in $TMPDIR|\1|p" log | tail -n 1)" "$disk" 1
    near "$(peak flow.nc)" 0 "0.7 * $(peak "$GOOD/flow.nc")"
    for lean in turn.nc flow.nc; do
        cmp <(post history -i $lean | cut -f 4,7) <(post history -i "$GOOD/flow.nc" | cut -f 4,7)
    done
    refuses 1 'needs about [0-9]+ MB' tssolve --memory $((least / 3)) -i "$GOOD/system.nc" -o flow.nc
}

@test "MUMPS goes out of core for the direct solver, on one rank and on two" {
    needs_disk
    box box.msh -setnumber nx 8 -setnumber ny 6
    mesh2hdg -q box.msh | tsassemble -q "$DATA/plate.ini" -s time.harmonics=1 | tee system.nc | tssolve -q -o flow.nc
    local lift ranks solver
    lift=$(amplitude cl 1)
    for ranks in 1 2; do
        solver=(tssolve)
        ((ranks == 1)) || { has_ranks || break; solver=(on 2 tssolve); }
        "${solver[@]}" --linear direct --memory "$(tssolve --linear direct --estimate $ranks -i system.nc | awk 'END { print $5 - 20 }')" \
            -i system.nc -o flow.nc 2>log
        grep -q 'factors do not fit' log
        near "$(amplitude cl 1)" "$lift" 1e-7
        [ -z "$(ls -A "$TMPDIR")" ]
    done
}
