# Three rows of 16, 20 and 25 blades against a march on their sector.
# seconds: 3000
# alone: yes

include tests/validation/common/signals.bash

seconds() {
    post history -i "$1" | pick seconds | sum | xargs printf %.0f
}

# against_march COUNT TOLERANCE BOUND: the tolerances are those of Gopinath et al. (2007).
against_march() {
    local name="16:20:25, $1 frequencies"
    verdict "$name" 'error of fy:rotor, % of its unsteady part' "$(mismatch unsteady fy:rotor "$1.nc" marched.nc)" 0 "$2" \
        "marching, which takes $(seconds marched.nc) s against $(seconds "$1.nc") s" "$3"
    verdict "$name" 'error of fy:rotor, % of the force with its mean' "$(mismatch whole fy:rotor "$1.nc" marched.nc)" 0 "$2" marching
}

four='front, rear, front + rear, front - rear'
sectors=(-s zone.front.passages=16 -s zone.rear.passages=25)
build three-rows flow.nc
cp three-rows/flow.nc 7.nc
tsassemble -q three-rows/case.ini -s time.scheme=dirk33 -s time.steps=400 -s time.periods=1.5 -s time.snapshots=8 "${sectors[@]}" \
    -s zone.rotor.passages=20 -i 7.nc | tssolve -q --tolerance 1e-6 -o marched.nc
tsassemble -q three-rows/case.ini -s 'zone.rotor.frequencies=front, rear' -i three-rows/mesh.nc | tssolve -q -o 2.nc
against_march 2 10 95
tsassemble -q three-rows/case.ini -s "zone.rotor.frequencies=$four" -i three-rows/mesh.nc | tssolve -q -o 4.nc
against_march 4 10 95
against_march 7 3 40
tsassemble -q three-rows/case.ini -s time.harmonics=4 "${sectors[@]}" -i 7.nc \
    -s "zone.rotor.frequencies=$four, 2*front, 2*front - rear, 2*front + rear, 3*front, 2*rear, 4*front, 3*rear, 5*front, 3*front - rear" |
    tssolve -q -o 13.nc
against_march 13 3 15
