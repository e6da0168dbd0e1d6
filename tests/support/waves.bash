# Small waves through the two rows of data/rows.ini, for the tests and the validation.
# shellcheck disable=SC2154 # the caller sets DATA

# wave_error entropy|vorticity|sound KX KY [TSASSEMBLE OPTION]...: solves on mesh.nc for a wave that enters with
# these wavenumbers, leaves flow.nc, and prints its largest error as a fraction of the wave.
wave_error() {
    local length="sqrt(($2)^2 + ($3)^2)" sound=0 frequency wave state key options=() row=2
    [ "$1" != sound ] || sound=1
    frequency="(0.4*$2 + 0.1*$3 + $sound*$length)"
    wave="1e-5*cos(2*pi*($2*x + $3*y - $frequency*t))"
    case $1 in
    entropy) state=("density=1.4 + $wave") ;;
    vorticity) state=("velocity=0.4 - $3/$length/1.4*$wave, 0.1 + $2/$length/1.4*$wave") row=3,4 ;;
    sound) state=("density=1.4 + $wave" "pressure=1 + $wave" "velocity=0.4 + $2/$length/1.4*$wave, 0.1 + $3/$length/1.4*$wave") ;;
    esac
    for key in "${state[@]}"; do
        options+=(-s "boundary.inlet.$key" -s "exact.$key")
    done
    tsassemble -q "$DATA/rows.ini" -s "zone.stator.frequencies=$frequency" -s "zone.rotor.frequencies=abs($frequency - 0.3*$3)" \
        "${options[@]}" "${@:4}" -i mesh.nc | tssolve -q --tolerance 1e-12 -o flow.nc || return
    # The norm of the density, 1.4 all over, gives the root of the area.
    post error -i flow.nc | pick error norm |
        awk -v rows=$row 'NR == 1 { unit = 1e-5 * $2 / 1.4 / sqrt(2) } index(rows, NR + 1) { sum += $1^2 } END { if (NR) print sqrt(sum) / unit }'
}
