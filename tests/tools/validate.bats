#!/usr/bin/env bats
# The harness of make validate, on small parts of our own and a stand-in for the tools.
# shellcheck disable=SC2016 # the parts expand their own text

load common

# part NAME SECONDS LINE...: each run of it adds its name to the file runs.
part() {
    mkdir -p parts
    printf '%s\n' "# The part $1." "# seconds: $2" "echo $1 >>'$PWD/runs'" "${@:3}" >"parts/$1.bash"
}

validate() {
    mkdir -p bin
    [ -e bin/tssolve ] || { printf '#!/bin/sh\necho 1; exit 3\n' >bin/tssolve && chmod +x bin/tssolve; }
    : >runs
    PATH=$PWD/bin:$PATH "$ROOT/tests/validation/run" --parts parts --work work --jobs 1 "$@"
}

verdicts() {
    sed 1d work/results.tsv | cut -f 7 | xargs
}

@test "a value passes inside its tolerance, misses inside its bound, and fails beyond it" {
    part values 1 'verdict a b 1.04 1 5% exact' 'verdict a b -1.04 -1 5% exact 10%' 'verdict a b 1.08 1 5% exact 10%' 'shown a b 7 1 exact'
    validate
    [ "$(verdicts)" = 'pass pass miss shown' ]
    part values 1 'verdict a b 1.06 1 5% exact' 'verdict a b 0.88 1 0.05 exact 0.1' 'verdict a b 1e-200 0 0 exact' 'verdict a b 0 0 0 exact'
    run -1 validate
    [ "$(verdicts)" = 'FAIL FAIL FAIL pass' ]
}

@test "a row fails unless its value, its reference and its tolerance are numbers" {
    part values 1 'for bad in "" nan -nan inf 1x "0 0"; do' 'verdict a b "$bad" 0 1 exact 2' 'verdict a b 0 "$bad" 1 exact' \
        'verdict a b 0 0 "$bad" exact' 'shown a b "$bad" 0 exact' 'done'
    run -1 validate
    [ "$(grep -c 'FAIL$' work/results.tsv)" -eq 24 ]
}

@test "a row fails when its tool does, though the tool prints the right value" {
    part argument 1 'verdict a b "$(tssolve)" 1 0 exact'
    part pipe 2 'verdict a b "$(tssolve | cat)" 1 0 exact'
    part process 3 'verdict a b "$(cat <(tssolve))" 1 0 exact'
    part function 4 'value() { tssolve >/dev/null; echo 1; }' 'verdict a b "$(echo "$(value)1")" 1 0 exact'
    part silent 5
    part sound 6 'verdict a b 1 1 0 exact'
    run -1 validate
    [ "$(verdicts)" = 'FAIL FAIL FAIL FAIL FAIL FAIL FAIL FAIL FAIL pass' ]
    [[ $output == *'these parts failed: argument pipe process function silent' ]]
    grep -q '^function.*status 3 at line 5 of the part' work/results.tsv
    run -1 validate
    [ "$(xargs <runs)" = 'argument pipe process function silent' ]
}

@test "arithmetic on tables refuses NaN, empty fields and empty tables" {
    [ "$(printf 'x\ty\n1\t2\n3\t-1\n' | pick y x | largest 'a - b')" = 4 ]
    [ "$(printf '3\n-4\n0\n0\n' | rms)" = 2.5 ]
    [ "$(printf '2 6\n0 2\n' | value_at 0.5)" = 3 ]
    [ "$(excess 3 '1 + 1') $(excess 1 2)" = '1 0' ]
    for table in '' '1 1\nnan 1\n2 2\n' '1 1\n1 -nan\n' '1\t\n' '1 1\n1\n' '1\n' '0 0\n'; do
        run ! largest 'a / b' < <(printf %b "$table")
    done
    for table in '' 'x\n' 'y\n1\n' 'x\ninf\n'; do
        run ! pick x < <(printf %b "$table")
    done
    for value in '' nan -nan 'log(-1)'; do
        run ! excess "$value" 1
        run ! near 0 "$value" 1
        run ! near 0 0 "$value"
    done
}

@test "results are kept until the tools, the part or what it read change" {
    echo 1 >value
    part long 20 'verdict a b "$(cat "$(input "'"$PWD"'/value")")" 1 0.5 exact'
    part short 3 '# quick: yes' 'verdict a b 1 1 0 exact' 'if has_data measured; then verdict a b 1 1 0 exact; fi'
    validate --quick
    [ "$(xargs <runs) $(verdicts)" = 'short pass skipped' ]
    validate
    [ "$(xargs <runs) $(verdicts)" = 'long pass skipped pass' ]
    [ "$(pick seconds pass <work/parts.tsv | sum b)" = 2 ]
    echo 1.25 >value
    validate
    [ "$(xargs <runs)" = long ]
    mkdir -p data/measured && echo 1 >data/measured/values
    validate --data data
    [ "$(xargs <runs) $(verdicts)" = 'short pass pass pass' ]
    echo >>parts/long.bash
    validate --data data
    [ "$(xargs <runs)" = long ]
    echo >>bin/tssolve
    validate --data data
    [ "$(xargs <runs)" = 'short long' ]
}

@test "parts can be chosen, and run side by side" {
    mkfifo meeting
    part pair-a 1 "echo 1 | timeout 60 tee '$PWD/meeting'" 'verdict a b 1 1 0 exact'
    part pair-b 2 "verdict a b \"\$(timeout 60 cat '$PWD/meeting')\" 1 0 exact"
    part other 3 false
    validate --jobs 2 'pair-*'
    [ "$(verdicts)" = 'pass pass' ]
    refuses 2 "no part 'third'" validate third
}

@test "every part of the validation states its time" {
    local files=("$ROOT"/tests/validation/*.bash)
    [ "$("$ROOT/tests/validation/run" --list --work work | pick seconds | sum 1)" -eq ${#files[@]} ]
}
