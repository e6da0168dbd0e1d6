# Uniform flow in a sector that turns about a tilted axis.
# seconds: 1
# quick: yes

DATA=$(input tests/data)
include tests/support/annulus.bash
annulus 3 tilt 0.7 simplices 1
tsassemble -q "$DATA/annulus.ini" -s exact.density=1.4 -s space.order=3 -s zone.rotor.rpm=10 -i mesh.nc \
    -s 'initial.velocity=0.4*cos(0.7), 0.4*sin(0.7)/sqrt(2), -0.4*sin(0.7)/sqrt(2)' | tssolve -q -o flow.nc
verdict 'uniform flow, turning annulus' error "$(rms_error)" 0 1e-10 exact
