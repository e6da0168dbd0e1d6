# Flows with exact solutions in the sectors of data/annulus.geo, for the tests and the validation.
# shellcheck disable=SC2154 # the caller sets DATA

# sectors GEOMETRIC_ORDER [NAME VALUE]...: leaves mesh.msh, with those numbers of data/annulus.geo.
sectors() {
    local order=$1 numbers=()
    while (($# > 1)); do
        numbers+=(-setnumber "$2" "$3")
        shift 2
    done
    solid_mesh mesh.msh -order "$order" -format msh2 "$DATA/annulus.geo" "${numbers[@]}"
}

# annulus, with the same arguments, leaves mesh.nc too.
annulus() {
    sectors "$@"
    mesh2hdg -q mesh.msh -o mesh.nc
}

# round_annulus does so for hexahedra about x, with their nodes evenly spaced in radius and angle. Gmsh leaves inner edges
# straight, which costs an order, and each version places the nodes of faces in its own way.
round_annulus() {
    sectors "$@"
    awk -v order="$1" -v CONVFMT=%.17g '
        function even(value, corners,   k, low, high) {
            low = high = corners[6]
            for (k = 7; k < 14; k++) { if (corners[k] < low) low = corners[k]; if (corners[k] > high) high = corners[k] }
            return low + (high - low) * int((value - low) / (high - low) * order + 0.5) / order
        }
        /^\$/ { section = $1 }
        NR == FNR && section == "$Nodes" && NF == 4 { r[$1] = sqrt($3^2 + $4^2); angle[$1] = atan2($4, $3) }
        NR == FNR && section == "$Elements" && NF == 5 + (order + 1)^3 {
            for (k = 6; k < 14; k++) { radii[k] = r[$k]; angles[k] = angle[$k] }
            for (k = 14; k <= NF; k++) { r[$k] = even(r[$k], radii); angle[$k] = even(angle[$k], angles) }
        }
        NR > FNR && section == "$Nodes" && NF == 4 { $3 = r[$1] * cos(angle[$1]); $4 = r[$1] * sin(angle[$1]) }
        NR > FNR' mesh.msh mesh.msh | mesh2hdg -q - -o mesh.nc
}

# The largest error of any variable of flow.nc, as a root mean square. The density is about 1.4.
rms_error() {
    post error -i flow.nc | pick error norm | awk 'NR == 1 { root = $2 / 1.4 } { print $1 / root }' | largest
}

# swirl_error WHERE RADIUS [TSASSEMBLE OPTION]...: a forced and a free vortex together, with the outlet's pressure given
# WHERE, which is at that radius.
swirl_error() {
    local state options=() key pressure='1 + 0.7*(0.04*(r^2 - 1) + 0.08*ln(r) + 0.01*(1 - 1/r^2))'
    state=(density=1.4 'velocity=0.4, -z*(0.2 + 0.1/r^2), y*(0.2 + 0.1/r^2)' "pressure=$pressure")
    for key in "${state[@]}"; do
        options+=(-s "boundary.inlet.$key" -s "exact.$key")
    done
    tsassemble -q "$DATA/annulus.ini" -s boundary.inlet.type=farfield "${options[@]}" -s "boundary.outlet.radial_equilibrium=$1" \
        -s "boundary.outlet.pressure=${pressure//r/($2)}" "${@:3}" -i mesh.nc | tssolve -q -o flow.nc && rms_error
}

# duct_mode M: the first sound mode of M nodal diameters between the radii 1 and 1.5, from the series of Bessel's equation
# about the hub. Prints its radial wavenumber, and its shape and slope as polynomials in r.
duct_mode() {
    awk -v m="$1" 'function slope(mu,   n, sum) {
            a[0] = 1; a[1] = 0
            for (n = 0; n < 30; n++)
                a[n + 2] = -((n + 1) * (2 * n + 1) * a[n + 1] + (n^2 - m^2 + mu^2) * a[n] + mu^2 * (2 * a[n - 1] + a[n - 2])) / ((n + 1) * (n + 2))
            for (n = 1; n < 32; n++) sum += n * a[n] / 2^(n - 1)
            return sum
        }
        BEGIN {
            low = (m < 0 ? -m : m) / 1.5; high = 1.5 * low
            for (k = 0; k < 60; k++) if (slope(mu = (low + high) / 2) > 0) low = mu; else high = mu
            for (n = 0; n < 32; n++) {
                shape = shape sprintf("+(%.17g)*(r-1)^%d", a[n], n)
                if (n) rise = rise sprintf("+(%.17g)*(r-1)^%d", n * a[n], n - 1)
            }
            printf "%.17g (0%s) (0%s)\n", mu, shape, rise
        }'
}

# spinning_error entropy|sound M K [TSASSEMBLE OPTION]...: solves on the two sectors of mesh.nc for a wave of M nodal
# diameters and the axial wavenumber K, leaves flow.nc, and prints the density's error as a fraction of the wave.
spinning_error() {
    local mu=0 shape=r rise rate=0 omega phase wave state key options=()
    if [ "$1" = sound ]; then
        read -r mu shape rise < <(duct_mode "$2")
        rate="sqrt(($3)^2 + $mu^2)"
    fi
    omega="(0.4*$3 + $rate)"
    phase="($3*x + $2*theta - $omega*t)"
    wave="1e-5*$shape*cos$phase"
    state=("density=1.4 + $wave")
    if [ "$1" = sound ]; then
        local radial="1e-5*$rise*sin$phase/(1.4*$rate)" round="$2/r*$wave/(1.4*$rate)"
        state+=("pressure=1 + $wave" "velocity=0.4 + $3*$wave/(1.4*$rate), ($radial*y - $round*z)/r, ($radial*z + $round*y)/r")
    fi
    for key in "${state[@]}"; do
        options+=(-s "boundary.inlet.$key" -s "exact.$key")
        [ "${OUTLET:-}" != exact ] || options+=(-s "boundary.outlet.$key" -s boundary.outlet.type=farfield)
    done
    tsassemble -q "$DATA/annuli.ini" -s "zone.stator.frequencies=$omega/(2*pi)" -s "zone.rotor.frequencies=abs($omega/(2*pi) - $2*3/60)" \
        "${options[@]}" "${@:4}" -i mesh.nc | tssolve -q --tolerance 1e-12 -o flow.nc || return
    post error -i flow.nc | pick error norm | nth 1 | largest 'a / (1e-5 * b / 1.4 / sqrt(2))'
}
