# VKI's turbine vane LS89 against its pressure taps.
# seconds: 8
# quick: yes

# rms_error SIDE SIGN END: against the taps of that side that lie ahead of END, in mm. The sign is that of its normal_y.
rms_error() {
    awk -v sign="$2" -v front="$(least <blade.dat)" 'sign * $2 > 0 { print 1000 * ($1 - front), $3 }' blade.dat >side.dat
    awk -F , -v side="$1" -v end="$3" '$1 == side && $2 > 0 && $2 < end { print $2 + 0, $3 + 0 }' "$(input DATA/ls89/measured_MUR47_Mis.csv)" |
        interpolate side.dat | rms 'c - b'
}

has_data ls89 || exit 0
build ls89
post surface blade -i ls89/flow.nc | pick x normal_y isentropic_mach >blade.dat
quantity='RMS error of the isentropic Mach number'
verdict LS89 "$quantity, suction side" "$(rms_error SS -1 99)" 0 0.05 'VKI, measured' 0.067
verdict LS89 "$quantity, suction side ahead of the shock" "$(rms_error SS -1 33)" 0 0.05 'VKI, measured'
verdict LS89 "$quantity, pressure side" "$(rms_error PS 1 99)" 0 0.05 'VKI, measured'
