# What a pitching airfoil's forces must not depend on: aliases, the origin of time, and a low Mach number.
# seconds: 25
# quick: yes

airfoil-geo --around 16 --layers 8 0012 >airfoil.geo
mesh airfoil.geo -order 3

# pitch FILE [TSASSEMBLE OPTION]...
pitch() {
    tsassemble -q "$(input tests/data/pitching.ini)" "${@:2}" -i mesh.nc | tssolve -q -o "$1"
}

# symmetric NAME PITCH FREQUENCIES: the pitch is a formula of T, which is t or a later time.
symmetric() {
    local frequency quantity set=(-s "time.frequencies=$3" -s 'motion.airfoil.pivot=0.25, 0')
    pitch flow.nc "${set[@]}" -s "motion.airfoil.pitch=${2//T/t}"
    pitch later.nc "${set[@]}" -s "motion.airfoil.pitch=${2//T/(t + 0.6)}"
    for frequency in ${3//,/ }; do
        verdict "$1" "cd at $frequency" "$(amplitude_at cd "$frequency" flow.nc)" 0 3e-5 symmetry
    done
    for frequency in 0 ${3//,/ }; do
        for quantity in cl cd; do
            calculate "sqrt(($(amplitude_at $quantity "$frequency" flow.nc) - ($(amplitude_at $quantity "$frequency" later.nc)))^2)"
            echo
        done
    done >changes.txt
    verdict "$1" 'largest change of an amplitude with the origin of time, over the first of cl' \
        "$(calculate "$(sort -g changes.txt | tail -n 1) / $(amplitude cl 1)")" 0 1e-3 exact
}

symmetric 'symmetric airfoil, one harmonic' '5*sin(2*pi*0.2*T)' 0.2
symmetric 'symmetric airfoil, two frequencies' '2*sin(2*pi*0.2*T) + sin(2*pi*0.52*T)' 0.2,0.52

name='pitching at low Mach numbers'
slow() {
    pitch flow.nc -s "flow.mach=$1" -s time.harmonics=2 -s space.order=3
}
slow 0.1
usual=$(amplitude cl 1)
slow 0.01
lift=$(amplitude cl 1) lead=$(phase cl 1)
verdict "$name" 'cl at Mach 0.01' "$lift" "$usual" 2% 'that at Mach 0.1'
slow 0.001
verdict "$name" 'cl at Mach 0.001' "$(amplitude cl 1)" "$usual" 2% 'that at Mach 0.1'
verdict "$name" 'cl at Mach 0.001' "$(amplitude cl 1)" "$lift" 0.3% 'that at Mach 0.01'
verdict "$name" 'its phase' "$(phase cl 1)" "$lead" 0.2 'that at Mach 0.01'
