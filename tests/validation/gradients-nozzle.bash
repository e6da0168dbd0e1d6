# Gradients of a choked nozzle on a table.
# seconds: 1
# quick: yes

include tests/validation/common/gradients.bash
lutgen build -q MM --temperature 480:560 --density 10:150 -o table.nc
mesh "$(input cases/nozzle/nozzle.geo)" -order 3 -setnumber slenderness 4 -setnumber along 20 -setnumber across 3
variables wall boundary.inlet.total_pressure boundary.inlet.total_temperature
solve nozzle "${DESIGNS[@]}" -s fluid.table=table.nc
gradients 'choked nozzle on a table' 'mean(fx:outlet)' total_pressure total_temperature
