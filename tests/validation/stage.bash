# A 2:3 stage against a march on its sector.
# seconds: 700

include tests/validation/common/signals.bash
build stage flow.nc
verdict 'stage 2:3' 'mass flow into the rotor over that out of the stator, less 1' \
    "$(calculate "-($(mean mass_flow:rotor_entry stage/flow.nc)) / 0.8 / ($(mean mass_flow:stator_exit stage/flow.nc) / 1.2) - 1")" 0 1e-6 exact
tsassemble -q stage/case.ini -s time.scheme=dirk33 -s time.steps=120 -s time.periods=7 -s zone.stator.passages=2 \
    -s zone.rotor.passages=3 -i stage/flow.nc | tssolve -q --tolerance 1e-6 -o marched.nc
for quantity in fx:stator fy:stator fx:rotor fy:rotor; do
    verdict 'stage 2:3' "error of $quantity, % of its unsteady part" "$(mismatch unsteady $quantity stage/flow.nc marched.nc)" 0 2 marching
done
