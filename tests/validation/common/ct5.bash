# AGARD's pitching NACA 0012 against Landon's measurements, which are eight even steps through a cycle.
has_data agard_ct5 || exit 0

# normal_force NAME FILE [BOUND OF THE AMPLITUDE]: per degree of incidence, and its phase from that.
normal_force() {
    local measured size angle
    measured=$(first_zone "$(input DATA/agard_ct5/experimental-cn.dat)" | awk '{ angle = (NR - 1) * atan2(1, 1)
        for (k = 1; k <= 2; k++) { re[k] += $k * cos(angle) / 4; im[k] -= $k * sin(angle) / 4 } }
        END { print sqrt((re[2]^2 + im[2]^2) / (re[1]^2 + im[1]^2)), (atan2(im[2], re[2]) - atan2(im[1], re[1])) * 45 / atan2(1, 1) }')
    read -r size angle <<<"$measured"
    verdict "$1" 'normal force per degree' "$(calculate "$(amplitude cl 1 "$2") / 2.51")" "$size" 10% 'Landon, measured' "${3:-}"
    verdict "$1" 'its phase' "$(calculate "$(phase cl 1 "$2") + 90")" "$angle" 5 'Landon, measured'
}
