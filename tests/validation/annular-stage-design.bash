# The 36:46 stage: a gradient, and a steady design that is then solved with the wakes.
# seconds: 1000

include tests/validation/common/annular-stage.bash
include tests/validation/common/annular-gradients.bash

# improves CASE FIRST.nc BEST.nc TOLERANCE, which is that of the constraints.
improves() {
    local source='the first design'
    verdict "$1" 'share of the loss of efficiency that is left' \
        "$(calculate "(1 - $(mean total_to_total_efficiency "$3")) / (1 - $(mean total_to_total_efficiency "$2"))")" 0 0.98 "$source"
    verdict "$1" 'mass flow' "$(mean wheel_mass_flow:outlet "$3")" "$(mean wheel_mass_flow:outlet "$2")" "$4" "$source"
    verdict "$1" 'pressure ratio, less 1' "$(calculate "$(mean pressure_ratio "$3") - 1")" "$(calculate "$(mean pressure_ratio "$2") - 1")" "$4" "$source"
}

solutions 1
checks 'stage 36:46, K = 1' 1.nc 'mean(total_to_total_efficiency)' rotor.4
tsadjoint optimize -q -i 0.nc -o best-0.nc
improves 'stage 36:46, designed' {,best-}0.nc 0.1%
post case -i best-0.nc | tsassemble -q - -s time.harmonics=1 -i best-0.nc | tssolve -q -o best-1.nc
improves 'stage 36:46, that design at K = 1' {,best-}1.nc 1%
