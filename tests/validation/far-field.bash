# Unsteady lift in far fields of several radii, and the lift in a gust.
# seconds: 90
# quick: yes

# lift_on AIRFOIL-GEO OPTION...: prints the amplitude and the phase of cl for a NACA 0010, with the case in CONDITIONS.
lift_on() {
    airfoil-geo 0010 "$@" >airfoil.geo
    mesh airfoil.geo -order 3
    solve theodorsen "${CONDITIONS[@]}"
    printf '%s\t%s\n' "$(amplitude cl 1)" "$(phase cl 1)"
}

# radii MACH K [TSASSEMBLE OPTION]...: the airfoil pitches by 0.01 degrees.
radii() {
    local name="NACA 0010, Mach $1, k = $2" radius reference
    CONDITIONS=(-s "flow.mach=$1" -s "time.frequency=$2/pi" -s "motion.airfoil.pitch=0.01*cos(2*$2*t)" "${@:3}")
    for radius in 20 30 50 100; do lift_on --radius $radius; done >lifts.tsv
    verdict "$name" 'spread of cl over radii 20 to 100, in percent' \
        "$(cut -f 1 lifts.tsv | sort -g | strict_awk 'NR == 1 { least = $1 } END { print finite(100 * ($1 / least - 1)) }')" 0 1.5 'exact'
    lift_on --radius 100 --growth 1.2 >reference.tsv
    reference='a mesh with radius 100 and growth 1.2'
    verdict "$name" 'cl on the default mesh' "$(cut -f 1 lifts.tsv | nth 2)" "$(cut -f 1 reference.tsv)" 1.5% "$reference"
    verdict "$name" 'its phase' "$(cut -f 2 lifts.tsv | nth 2)" "$(cut -f 2 reference.tsv)" 1 "$reference"
}

radii 0.825 0.15 -s flow.shock_capturing=on -s motion.airfoil.pivot=-0.5,0
radii 0.75 0.4
radii 0.6 0.1

build sears mesh.nc
cp sears/mesh.nc .
solve sears
verdict 'thin airfoil in a gust, k = 0.5' 'cl over 2 pi w/U' "$(calculate "$(amplitude cl 1) / (2 * pi * 0.001)")" 0.526 3% Sears
verdict 'thin airfoil in a gust, k = 0.5' 'its phase' "$(phase cl 1)" -4.8 2 Sears
