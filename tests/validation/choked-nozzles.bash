# A slender choked nozzle in MM and in MDM, on tables.
# seconds: 1
# quick: yes

# choked FLUID TOTAL_TEMPERATURE TOTAL_PRESSURE FLUX CRITICAL_RATIO EXIT_MACH
# At 0.577 of the height, the state is the section's mean to second order.
choked() {
    local name="slender nozzle, $1" source='exact in 1D'
    lutgen build -q "$1" --temperature 480:560 --density 10:150 -o "$1.nc"
    solve nozzle -s "fluid.table=$1.nc" -s "boundary.inlet.total_temperature=$2" -s "boundary.inlet.total_pressure=$3"
    verdict "$name" 'mass flux' "$(mean mass_flow:outlet)" "$4" 0.1% "$source"
    verdict "$name" 'critical pressure ratio' "$(calculate "$(mean pressure@0,0.577) / $3")" "$5" 0.1% "$source"
    verdict "$name" 'exit Mach number' "$(mean mach@40,0.75)" "$6" 0.1% "$source"
}

mesh "$(input cases/nozzle/nozzle.geo)" -order 3
choked MM 530.28 1643183 6707.75 0.65432 1.47413
choked MDM 542.125 904387.9 4313.22 0.65294 1.47596
