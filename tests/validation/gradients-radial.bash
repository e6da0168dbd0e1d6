# Gradients of two radial rows in 2D.
# seconds: 1
# quick: yes

# The walls are unresolved, which does not affect the agreement of a gradient with its differences.
include tests/validation/common/annular-gradients.bash
case=$(input tests/data/radial.ini)
mesh "$(input tests/data/radial.geo)" -order 2
tsassemble -q "$case" -s space.order=2 -s time.harmonics=2 -i mesh.nc | tssolve -q --force -o flow.nc
checks 'radial rows, sliding' flow.nc 'mean(power:rotor)'
tsassemble -q "$case" -s flow.equations=rans-sa -s boundary.stator_exit.type=mixing-plane -s time.harmonics=0 -i mesh.nc | tssolve -q --force -o flow.nc
checks 'radial rows, rans-sa' flow.nc 'mean(torque:stator)'
