#!/usr/bin/env bats
# The tools as commands: options, datasets, and runs that go wrong.
# shellcheck disable=SC2016 # some names hold a $ on purpose
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    box box.msh
    mesh2hdg -q box.msh | tee mesh.nc | tsassemble -q "$DATA/plate.ini" | tee system.nc | tssolve -q >flow.nc
    box fine.msh -setnumber nx 10 -setnumber ny 10
    mesh2hdg -q fine.msh | tsassemble -q "$DATA/plate.ini" -o slow.nc
    export GOOD=$PWD LIFT
    LIFT=$(amplitude cl 1)
}

# Starts a long solve in the background, and waits for its first checkpoint.
start_slow_solve() {
    tssolve -q -j 1 -i "$GOOD/slow.nc" --checkpoint saved.nc "$@" 2>/dev/null 3>&- &
    await test -e saved.nc
}

@test "every tool has help, a version, and status 2 for bad usage" {
    for tool in mesh2hdg tsassemble tssolve tsadjoint freqadapt lutgen post; do
        $tool --help | grep -q '^Example'
        $tool --version | grep -q "^$tool .*[0-9]"
        refuses 2 "unknown option '--quite'; did you mean '--quiet'" $tool --quite
        refuses 2 'needs a value' $tool -o
    done
    refuses 2 'missing CASE' tsassemble
    refuses 2 "did you mean 'direct'" tssolve --linear drect
    refuses 2 'not a whole number' tssolve -j 0
    refuses 2 "did you mean 'spectrum'" post spektrum cl
    refuses 2 'usage: post surface GROUP' post surface
    refuses 2 'spectrum has no use for' post spectrum cl --time 1
    refuses 2 '.png, .svg or .gif' post plot history -o x.pdf
}

@test "an option that takes one value is refused the second time" {
    for tool in mesh2hdg tsassemble tssolve tsadjoint freqadapt lutgen post sweep-case adapt-frequencies; do
        refuses 2 'input is given twice' $tool -i first.nc --input=second.nc
    done
    refuses 2 'tolerance is given twice' tssolve --tolerance 1e-3 --tol 1e-6
    refuses 2 'points is given twice' sweep-case --points a.tsv --points b.tsv
    refuses 2 'around is given twice' airfoil-geo --around 16 --around=20 0012
    refuses 2 'pitch is given twice for row b' cascade-geo --pitch 1 --row a --pitch 2 0012 --row b --pitch 1 --pitch 3 0012
    refuses 2 'hub is given twice' passage-mesh --hub 1 --hub 2 0012
    tsassemble -q -q "$DATA/plate.ini" -s flow.mach=0.2 -s flow.mach=0.25 -i "$GOOD/mesh.nc" | post case | grep -q 'mach = 0.25'
}

@test "a name is suggested only if it is close" {
    assemble=(tsassemble "$DATA/plate.ini" -i "$GOOD/mesh.nc")
    refuses 1 "did you mean 'frequency'" "${assemble[@]}" -s time.freq=1
    refuses 1 "did you mean 'reynolds'" "${assemble[@]}" -s flow.reynolds_number=1
    refuses 1 "unknown key 'colour' \(valid: .*mach" "${assemble[@]}" -s flow.colour=1
    refuses 1 "unknown boundary 'wing' \(valid: " post series cl:wing -i "$GOOD/flow.nc"
    refuses 1 "unknown quantity 'thrust'; post --help" post series thrust -i "$GOOD/flow.nc"
    refuses 2 "unknown option '--help-me-now'; did you mean '--help'" tssolve --help-me-now
    refuses 2 "unknown option '--fast' \(valid: " tssolve --fast
    refuses 2 "unknown command 'plot foo' \(valid: " post plot foo
}

@test "binary never goes to a terminal" {
    run script -qec "mesh2hdg '$GOOD/box.msh'" /dev/null
    [ "$status" -eq 2 ]
    [[ $output == *"the output is binary"* ]]
}

@test "ncdump reads every dataset, and each variable explains itself" {
    tsassemble -q "$DATA/plate.ini" --matrix -i "$GOOD/mesh.nc" -o matrix.nc
    for file in "$GOOD"/{mesh,system,flow}.nc matrix.nc; do
        ncdump "$file" >dump
        variables=$(grep -c -E $'^\t(double|int|int64|char) ' dump)
        [ "$(grep -c ':long_name = ' dump)" -eq "$variables" ]
        [ "$(grep -c ':units = ' dump)" -eq "$variables" ]
        grep -q ':format_version = 7 ;' dump
    done
    post info -i "$GOOD/flow.nc" | tail -n 3 | awk '{ printf "%s ", $1 }' | grep -q '^mesh2hdg tsassemble tssolve $'
}

# bats test_tags=long
@test "Python's netCDF4 reads every kind of dataset, and finds the solution where the manual puts it" {
    /usr/bin/python3 -c 'import netCDF4' || skip "python3-netcdf4 is not installed"
    solve "$GOOD/box.msh" "$DATA/poisson.ini"
    lutgen build -q MM --temperature 520:540 --density 10:20 --tolerance 1e-3 -o table.nc
    run -0 /usr/bin/python3 "$DATA/read_netcdf.py" "$GOOD"/{mesh,system,flow}.nc table.nc flow.nc
    [ "${lines[*]:0:5}" = 'mesh system solution table solution' ]
    near "${lines[5]}" 0 1e-12
}

@test "empty, truncated, corrupted and foreign datasets are refused" {
    refuses 1 'standard input: it is empty; tsassemble should come before' tssolve </dev/null
    size=$(wc -c <"$GOOD/flow.nc")
    for length in 3 1000 $((size / 2)) $((size - 1)); do
        head -c $length "$GOOD/flow.nc" >cut.nc
        refuses 1 'cut.nc: .*truncated.*tssolve' post spectrum cl -i cut.nc
        refuses 1 'standard input: .*truncated.*tssolve' post spectrum cl <cut.nc
    done
    cp "$GOOD/slow.nc" bad.nc
    printf 'oops' | dd of=bad.nc bs=1 seek=$(($(wc -c <bad.nc) * 3 / 4)) conv=notrunc status=none
    refuses 1 'damaged.*tsassemble' tssolve -i bad.nc
    refuses 1 'this is a mesh, and a system is needed; run tsassemble first' tssolve -i "$GOOD/mesh.nc"
    refuses 1 'this is a system.*run tssolve first' post series cl -i "$GOOD/system.nc"
    refuses 1 'convert it with mesh2hdg' tsassemble "$DATA/plate.ini" -i "$GOOD/box.msh"
    ncdump "$GOOD/mesh.nc" | sed 's/format_version = 7/format_version = 5/' | ncgen -4 -o old.nc
    refuses 1 'format version is 5, and this tshdg reads versions 6 to 7' post info -i old.nc
    ncdump "$GOOD/mesh.nc" | sed 's/format_version = 7/format_version = 99/' | ncgen -4 -o new.nc
    refuses 1 'format version is 99.*upgrade' post info -i new.nc
    ncdump -h "$GOOD/mesh.nc" | sed 's/^\tnode = .*/node = 900000000 ;/' | ncgen -4 -o huge.nc
    refuses 1 'larger than the file can hold' post info -i huge.nc
}

@test "damage to HDF5's unchecked heap never crashes a tool" {
    heap=$(grep -a -b -o GCOL "$GOOD/mesh.nc" | sed -n '1s/:.*//p')
    for offset in $(seq 24 24 240) 27 51 75; do
        cp "$GOOD/mesh.nc" bad.nc
        printf '\x7f' | dd of=bad.nc bs=1 seek=$((heap + offset)) conv=notrunc status=none
        run post info -i bad.nc
        ((status == 0)) || [[ $status -eq 1 && $output == *damaged* ]]
    done
}

@test "compressed datasets, backslashes and open descriptors work" {
    nccopy -d 9 "$GOOD/slow.nc" small.nc
    mkdir 'a\b'
    tsassemble -q "$DATA/plate.ini" -i small.nc -o 'a\b/c\d.nc'
    echo first >log
    post info -i 'a\b/c\d.nc' -o /dev/fd/1 >>log
    [ "$(head -n 2 log | tr -s ' \n' ' ')" = 'first kind system ' ]
}

@test "an unconverged state is marked, refused by other tools, and resumed" {
    refuses 3 'not converged in the 3 steps allowed' tssolve -q --steps 3 -i "$GOOD/system.nc" -o part.nc
    post info -i part.nc | grep -q unconverged
    post history -i part.nc | awk 'END { exit $1 != 3 }'
    refuses 1 'unconverged.*--force' post spectrum cl -i part.nc
    refuses 1 'unconverged.*--force' tsassemble "$DATA/plate.ini" -i part.nc
    post spectrum cl -q --force -i part.nc | grep -q '^cl'
    for _ in {1..30}; do
        tssolve -q --steps 1 -i part.nc -o part.nc && break
    done
    mv part.nc flow.nc
    near "$(amplitude cl 1)" "$LIFT" 1e-8
    refuses 3 'round-off' tssolve -q --tolerance 1e-30 -i flow.nc -o tight.nc
}

@test "a failed run leaves an existing output as it was" {
    cp "$GOOD/flow.nc" flow.nc
    refuses 1 'empty' tssolve -o flow.nc </dev/null
    post spectrum cl -i flow.nc | tee before.tsv >spectrum.tsv
    refuses 1 'unknown quantity' post spectrum lift -i flow.nc -o spectrum.tsv
    cmp before.tsv spectrum.tsv
    refuses 2 'also the input' post spectrum cl -i flow.nc -o ./flow.nc
    cp "$GOOD/box.msh" .
    refuses 2 'also the input' mesh2hdg box.msh -o box.msh
    refuses 3 'the last state is in flow.nc.unconverged' tssolve -q --steps 1 -i "$GOOD/system.nc" -o flow.nc
    cmp flow.nc "$GOOD/flow.nc"
    refuses 1 'cannot write nowhere/flow.nc' tssolve -i "$GOOD/system.nc" -o nowhere/flow.nc
    refuses 1 'cannot write /dev/full: No space' tssolve -q -i "$GOOD/system.nc" -o /dev/full
    refuses 1 'cannot write flow.nc' bash -c 'ulimit -f 20; tssolve -q -i "$GOOD/system.nc" -o flow.nc'
    cmp flow.nc "$GOOD/flow.nc"
    refuses 1 'Broken pipe' bash -c 'set -o pipefail; tssolve -q -i "$GOOD/system.nc" | true'
}

# bats test_tags=long
@test "SIGTERM and SIGINT keep the last state, and SIGKILL leaves a whole checkpoint" {
    tssolve -q -i "$GOOD/slow.nc" -o flow.nc
    expected=$(amplitude cl 1)
    for signal in TERM INT KILL; do
        rm -f saved.nc flow.nc out.nc
        start_slow_solve -o out.nc
        kill -s $signal $!
        wait $! && status=0 || status=$?
        if [ $signal = KILL ]; then
            [ ! -e out.nc ]
            rm -f .tshdg-*
            mv saved.nc out.nc
        else
            [ "$status" -eq 3 ]
        fi
        post info -i out.nc | grep -q unconverged
        tssolve -q -i out.nc -o flow.nc
        near "$(amplitude cl 1)" "$expected" 1e-7
    done
}

@test "a signal that comes twice, or ends the pipeline too, loses nothing" {
    start_slow_solve -o out.nc
    kill -s TERM $! && sleep 0.01 && kill -s TERM $!
    wait $! && status=0 || status=$?
    [ "$status" -eq 3 ]
    post info -i out.nc | grep -q unconverged

    mkfifo pipe
    tssolve -j 1 -i "$GOOD/slow.nc" >pipe 2>log 3>&- &
    true <pipe
    await grep -q step log
    kill -s TERM $!
    wait $! || grep -q "tssolve-$!.nc" log
    post info -i "tssolve-$!.nc" | grep -q solution
}

# bats test_tags=long
@test "a checkpoint that cannot be written does not spoil the solve" {
    mkdir gone
    tssolve -j 1 -i "$GOOD/slow.nc" --checkpoint gone/saved.nc -o flow.nc 2>log 3>&- &
    await test -e gone/saved.nc
    mv gone moved
    wait $!
    rm -r moved
    grep -q 'warning: cannot write gone/saved.nc' log
    post info -i flow.nc | grep -q ' converged'
}

@test "a Newton step to a negative density or pressure is shortened" {
    stream=(-s flow.equations=euler -s time.harmonics=0 --set=motion.bottom.{heave=0,pitch=0} --set=boundary.{bottom,right}.type=farfield)
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${stream[@]}" --set=initial.{density=10,pressure=2}
    post history -i flow.nc | awk 'NR > 2 && $6 > 0 && $6 < 1 { shortened = 1 } END { exit !shortened }'
    near "$(amplitude density@0.5,0.5)" 1 1e-8
}

@test "a closed box is named as singular" {
    refuses 1 'singular: the domain round .* is closed' solve "$GOOD/box.msh" "$DATA/plate.ini" \
        -s boundary.left.type=wall -s boundary.top.type=wall -s boundary.right.type=wall
    [ ! -e flow.nc ]
}

@test "threads and linear solvers do not change the result" {
    for options in '-j 1' '-j 3' '--linear direct' '--linear spectral'; do
        # shellcheck disable=SC2086 # the options are several words
        tssolve -q $options -i "$GOOD/system.nc" -o flow.nc
        near "$(amplitude cl 1)" "$LIFT" 1e-8
    done
}

@test "series, spectrum and surface tell one story" {
    cp "$GOOD/flow.nc" .
    [ "$(post series cl cd:bottom -i flow.nc | head -n 1)" = $'time\tcl\tcd:bottom' ]
    [ "$(post -i flow.nc series cl --samples 40 | wc -l)" -eq 41 ]
    synthesis=$(post spectrum cl -i flow.nc | awk 'NR > 1 { s += $3 * cos(atan2(0, -1) * (2 * $2 * 0.3 + $4 / 180)) } END { printf "%.14g", s }')
    near "$(post series cl --time 0.3 -i flow.nc | awk 'END { print $2 }')" "$synthesis" 1e-12
    force=$(post surface bottom --time 0 -i flow.nc | awk 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k; next }
        { s += $at["area"] * ($at["cp"] / 2 * $at["normal_x"] + $at["shear_x"]) } END { print s }')
    near "$(post series fx -i flow.nc | awk 'NR == 2 { print $2 }')" "$force" 0.002
    refuses 1 'outside the mesh' post series mach@3,3 -i flow.nc
    refuses 1 'a field needs a point' post series mach -i flow.nc
    refuses 1 "did you mean 'bottom'" post series cl:botom -i flow.nc
}

@test "odd names stay text in plots and ParaView files" {
    name='it'\''s "$(touch hit)" `touch hit` <&>'
    sed "s/\"bottom\"/\"${name//&/\\&}\"/" "$GOOD/box.msh" >odd.msh
    sed "s/ bottom]/ ${name//&/\\&}]/" "$DATA/plate.ini" >"$name.ini"
    solve odd.msh "$name.ini"
    post plot series "cl:$name" -i flow.nc -o "$name.svg"
    grep -q 'touch hit' "$name.svg"
    for what in 'spectrum cl cd' history; do
        # shellcheck disable=SC2086 # the request is several words
        post plot $what -i flow.nc -o plot.png
        [ "$(head -c 4 plot.png | tail -c 3)" = PNG ]
    done
    post plot surface "$name" cp cf -i flow.nc -o plot.gif
    post vtk -i flow.nc --samples 3 -o "$name.pvd"
    [ -s "${name}_0002.vtu" ]
    [ "$(grep -c '<DataSet timestep="[0-9.]*" file="[^"<]*"/>' "$name.pvd")" -eq 3 ]
    [ ! -e hit ]
}
