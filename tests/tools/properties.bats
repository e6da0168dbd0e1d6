#!/usr/bin/env bats
# A mesh that is renumbered, turned, rescaled and moved gives the same answer. SEEDS picks the disguises.
load common

# disguise SEED: sets angle, scale and shift, and writes plain.su2 again as other.su2. 
disguise() {
    read -r angle scale shift < <(awk -v seed="$1" 'BEGIN {
        srand(seed); scale = 10 ^ (6 * rand() - 3); print 360 * rand() - 180, scale, 10 * scale * rand() }')
    echo "seed $1: angle $angle, scale $scale, shift $shift"
    awk -v seed="$1" -v angle="$angle" -v scale="$scale" -v shift="$shift" -v twist="${twist:-1}" -f "$DATA/disguise.awk" plain.su2 >other.su2
}

# The point of the new mesh that was at (X, 0).
moved() {
    echo "$scale*$1*cos($angle*pi/180) + $shift, $scale*$1*sin($angle*pi/180) + $shift${third:-}"
}

# answers MESH [TSASSEMBLE OPTION]...: the real and imaginary parts of the spectra of cl, cd and cm.
answers() {
    mesh2hdg -q ${wall:+--curve "$wall"} "$1" | tsassemble -q case.ini -s "flow.alpha=$angle + 3" -s "flow.reference_length=$scale" \
        -s "flow.moment_center=$(moved 0.25)" "${@:2}" | tssolve -q | post spectrum cl cd cm |
        awk -v OFMT=%.15g 'NR > 1 { phase = $4 * atan2(0, -1) / 180; print $3 * cos(phase); print $3 * sin(phase) }'
}

# is_invariant TOLERANCE FUNCTION, where the function gives the answers on the mesh that it is given.
is_invariant() {
    angle=0 scale=1 shift=0
    "$2" plain.su2 >expected
    for seed in ${SEEDS:-1 2}; do
        disguise "$seed"
        "$2" other.su2 >found
        near "$(paste expected found | awk '{ e += ($1 - $2)^2; size += $1^2 } END { if (size) print sqrt(e / size) }')" 0 "$1"
    done
}

airfoil() {
    wall=airfoil
    airfoil-geo 2412 --around 20 --layers 6 --radius 12 "$@" >airfoil.geo
    gmsh -v 1 -2 airfoil.geo -o plain.su2 >/dev/null
    printf '%s\n' '[flow]' 'equations = navier-stokes' 'mach = 0.3' '[space]' 'order = 2' '[boundary airfoil]' 'type = wall' \
        '[boundary farfield]' 'type = farfield' >case.ini
}

@test "a pitching airfoil" {
    airfoil
    pitching() {
        answers "$1" -s "flow.reynolds=100/$scale" -s "time.frequency=0.2/$scale" -s time.harmonics=1 \
            -s "motion.airfoil.pitch=2*sin(0.4*pi*t/$scale)" -s "motion.airfoil.pivot=$(moved 0.3)"
    }
    is_invariant 1e-7 pitching
}

@test "an airfoil with a shock" {
    airfoil
    transonic() {
        answers "$1" -s flow.equations=euler -s flow.mach=0.8 -s flow.shock_capturing=on
    }
    is_invariant 1e-7 transonic
}

@test "a turbulent airfoil" {
    airfoil --first-layer 0.002
    turbulent() {
        answers "$1" -s "flow.reynolds=2e4/$scale" -s "flow.equations=$model"
    }
    for model in rans-sa rans-sst; do echo $model && is_invariant 1e-7 turbulent; done
}

# The quadrature rules of simplices are not symmetric, so their error depends on which vertex comes first. It is large here,
# on a dozen elements with a singular corner.
@test "flow along a floor, on every shape" {
    floor() {
        answers "$1" -s "flow.reynolds=20/$scale" "${ends[@]}"
    }
    seeds=${SEEDS:-}
    sed '/^.time/,/^pivot/d' "$DATA/plate.ini" >case.ini
    for shape in 1 2 3 4 5; do
        box plain.su2 -setnumber shape $shape -setnumber shear 0.3
        SEEDS=${seeds:-$shape}
        ends=() third=''
        ((shape < 3)) || ends=(--set=boundary.{front,back}.type=symmetry) third=', 0'
        twist=$((shape == 2 || shape == 5)) is_invariant 1e-7 floor
        ((shape == 2 || shape == 5)) || is_invariant 1e-3 floor
    done
}
