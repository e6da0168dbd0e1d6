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
    tsassemble -q "$DATA/plate.ini" -s space.order=4 -s time.harmonics=4 -i mesh.nc -o system.nc
    refuses 1 'needs about [0-9]+ MB.*use --linear spectral' capped tssolve --linear direct -i system.nc
    refuses 1 'needs about [0-9]+ MB.*lower the order' capped tssolve -i system.nc
}
