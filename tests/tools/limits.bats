#!/usr/bin/env bats
# Problems that are too big, under a cap on memory.
load common

capped() {
    (ulimit -v 2000000 && OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=1 timeout 20 "$@")
}

@test "a problem too big for memory is refused with the estimate" {
    box box.msh -setnumber nx 20 -setnumber ny 20
    mesh2hdg -q box.msh -o mesh.nc
    refuses 1 'needs about [0-9]+ MB.*lower the order, the harmonics' \
        capped tsassemble "$DATA/plate.ini" -s space.order=6 -s time.harmonics=200 -i mesh.nc
    tsassemble -q "$DATA/plate.ini" -s space.order=4 -s time.harmonics=12 -i mesh.nc -o system.nc
    refuses 1 'needs about [0-9]+ MB.*use --linear spectral' capped tssolve --linear direct -i system.nc
    refuses 1 'needs about [0-9]+ MB.*lower the order' capped tssolve -i system.nc
}

@test "the memory and snapshots of a march do not grow with the number of steps" {
    box box.msh
    for steps in 60 1200; do
        solve box.msh "$DATA/carried.ini" -s time.scheme=bdf2 -s time.step=1/$steps -s space.order=6 -s 'time.record=u@0.5, 0.5 u@0.1,0.2'
        [ "$(post series u@0.5,0.5 u@0.1,0.2 flux:top -i flow.nc | wc -l)" -eq $((steps + 2)) ]
        [ "$(post series -q u@0.3,0.3 -i flow.nc | wc -l)" -eq 52 ]
    done
    # Within one run, since two differ by some tenths. A state for each of 600 steps would be 2.4 MB.
    near "$(post history -i flow.nc | awk 'NR == 601 { half = $14 } END { print $14 - half }')" 0 1
}

# A refusal gets three seconds of processor time.
quickly() {
    (ulimit -t 3 && capped "$@")
}

repeat() {
    awk -v count="$1" -v text="$2" 'BEGIN { for (k = 1; k <= count; k++) printf text, k }'
}

@test "files past their limits are refused quickly" {
    box box.msh
    mesh2hdg -q box.msh -o mesh.nc
    truncate -s 17G huge
    refuses 1 'huge: larger than the limit of 16384 MB' quickly mesh2hdg huge
    refuses 1 'huge: larger than the limit of 1 MB' quickly tsassemble huge -i mesh.nc
    refuses 1 'larger than the limit of 1 MB' quickly tsassemble /dev/zero -i mesh.nc
    refuses 1 'huge: larger than the limit of 256 MB' quickly lutgen query MM -i huge
    refuses 1 'larger than the limit of 16 MB' quickly lutgen query ./huge </dev/null
    refuses 1 'huge: this is not a netCDF-4 dataset' quickly tssolve -i huge
    refuses 1 'huge: larger than the limit of 4 MB' quickly airfoil-geo huge
    refuses 1 'standard input: larger than the limit of 4 MB' quickly airfoil-geo - < <(yes x)
    refuses 1 'huge: larger than the limit of 4 MB' quickly sweep-case "$DATA/plate.ini" --points huge cl -i mesh.nc
}

@test "counts past their limits are refused quickly" {
    box box.msh
    mesh2hdg -q box.msh -o mesh.nc
    printf 'NDIME= 2\nNPOIN= 200000001\n' >many.su2
    truncate -s 900M many.su2
    refuses 1 'line 2, in NPOIN: a count of 200000001 is past the limit of 200000000' quickly mesh2hdg many.su2
    { printf 'NDIME= 2\nNMARK= 10001\n' && repeat 10001 'MARKER_TAG= m%d\nMARKER_ELEMS= 0\n'; } >many.su2
    refuses 1 'more than 10000 markers' quickly mesh2hdg many.su2
    repeat 1001 'NDIME= 2\nNPOIN= 1\n0 0\nNELEM= 1\n5 0 0 0\nNMARK= 0\n' >many.su2
    refuses 1 'more than 1000 zones' quickly mesh2hdg many.su2
    { echo '[flow]' && repeat 201 'k%d = 1\n'; } >many.ini
    refuses 1 'many.ini:202: more than 200 keys' quickly tsassemble many.ini -i mesh.nc
    repeat 10001 '[boundary b%d]\n' >many.ini
    refuses 1 'many.ini:10001: more than 10000 sections' quickly tsassemble many.ini -i mesh.nc
    for trial in 'space.order=7|from 1 to 6' 'time.harmonics=201|from 0 to 200' 'time.oversampling=1e6|2001' \
        "time.frequencies=$(repeat 201 '%d,')1e3|200" 'zone.fluid.passages=1001|from 1 to 1000'; do
        refuses 1 "${trial#*|}" quickly tsassemble "$DATA/plate.ini" -s "${trial%|*}" -i mesh.nc
    done
    refuses 1 '10000' quickly tsassemble "$DATA/plate.ini" --set=design.b.{type=hicks-henne,boundary=bottom,count=10001} -i mesh.nc
    refuses 1 'steps' quickly tsassemble "$DATA/plate.ini" --set=time.{scheme=bdf2,step=1e-9,end=1} -i mesh.nc
    refuses 1 100000 quickly tsassemble "$DATA/plate.ini" --set=time.{scheme=bdf2,steps=9,periods=1,snapshots=100001} -i mesh.nc
    refuses 1 100 quickly tsassemble "$DATA/plate.ini" --set=design.b.{type=ffd,boundary=bottom,count=101} -i mesh.nc
    refuses 1 100000 quickly tsassemble "$DATA/plate.ini" --set=optimize.{minimize=1,evaluations=100001} -i mesh.nc
    refuses 1 '8 species' quickly lutgen query --model peng-robinson "$(repeat 8 MM:1,)MM:1" </dev/null
    refuses 2 'at most 40000' quickly lutgen build MM --triangles 60001
    refuses 1 'more than 10000 points' quickly airfoil-geo - < <(repeat 10001 '0.%d 1\n')
    refuses 2 'at most 1024' quickly tssolve -j 1025
    refuses 2 'from 1 to 100000' quickly post series cl --samples 100001
}

@test "expressions past their limits are refused quickly, and those at them are read" {
    box box.msh
    solve box.msh "$DATA/plate.ini" -s "flow.mach=$(repeat 100 '(')0.3$(repeat 100 ')')" -s "flow.reynolds=50$(repeat 4999 +0)"
    refuses 1 'mach: .*more than 100 deep' quickly tsassemble "$DATA/plate.ini" -s "flow.mach=$(repeat 101 '(')0.3$(repeat 101 ')')" -i flow.nc
    refuses 1 'longer than 10000 characters' quickly tsassemble "$DATA/plate.ini" -s "flow.mach=0.3$(repeat 5000 +0)" -i flow.nc
    refuses 1 'more than 100 deep' quickly tsadjoint evaluate "$(repeat 2000 '(')mean(cl)$(repeat 2000 ')')" -i flow.nc
    refuses 1 'longer than 10000 characters' quickly tsadjoint evaluate "1$(repeat 10000 '+mean(cl)')" -i flow.nc
    repeat 100000 '[' >deep.json
    refuses 1 'deep.json: .*depth' quickly lutgen query deep.json </dev/null
}
