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
