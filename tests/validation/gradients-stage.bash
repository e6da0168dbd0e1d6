# Gradients across a sliding interface and a mixing plane.
# seconds: 5
# quick: yes

build stage mesh.nc
for type in sliding mixing-plane; do
    tsassemble -q stage/case.ini -s time.harmonics=2 -s boundary.stator_exit.type=$type -s design.vane.type=hicks-henne \
        -s design.vane.boundary=stator -s design.vane.count=2 -i stage/mesh.nc | tssolve -q -o flow.nc
    verdict "stage, $type" "gradient of the rotor's power by the stator's shape: error" "$(gradient_error 'mean(power:rotor)')" 0 1e-5 'central differences'
done
