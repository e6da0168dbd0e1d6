#!/usr/bin/env bats
# Gradients: against differences, against exact values, and what is refused.
# shellcheck disable=SC2154 # bats sets stderr
load common

BUMPS=(-s design.bumps.type=hicks-henne -s design.bumps.boundary=bottom -s design.bumps.count=2)

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR
    box "$GOOD/box.msh" -order 2
    mesh2hdg -q "$GOOD/box.msh" -o "$GOOD/mesh.nc"
    tsassemble -q "$DATA/plate.ini" "${BUMPS[@]}" -s time.harmonics=1 -i "$GOOD/mesh.nc" | tssolve -q -o "$GOOD/flow.nc"
}

# number NAME KEY: the options that make a key of the case a variable.
number() {
    echo "-s design.$1.type=number -s design.$1.key=$2"
}

# checks OBJECTIVE ROWS: every derivative of flow.nc is within 1e-6 of its difference, and none is 0.
checks() {
    tsadjoint check -q "$1" -i flow.nc -o check.tsv
    awk -v rows="$2" 'NR > 1 && !(($2 - $3)^2 < (1e-6 * $3)^2) { bad = 1 } END { exit bad || NR != rows + 1 }' check.tsv || ! cat check.tsv
}

# derivative VARIABLE [COLUMN], of adjoint.nc
derivative() {
    post gradient -i adjoint.nc | awk -v name="$1" -v column="${2:-1}" '$1 == name { print $(column + 1) }'
}

# value OBJECTIVE [DATASET]
value() {
    tsadjoint evaluate "$1" -i "${2:-flow.nc}" | awk -F '\t' 'END { print $2 }'
}

@test "a periodic flow's gradient is exact for bumps, keys, an amplitude and the frequency" {
    # shellcheck disable=SC2046 # the options are separate words
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${BUMPS[@]}" -s design.bumps.values=0.02,-0.01 -s time.harmonics=1 \
        $(number incidence flow.alpha) $(number mach flow.mach) -s design.f.type=number -s design.f.values=0.5 \
        -s design.swing.type=number -s design.swing.values=2 -s time.frequency=f -s motion.bottom.heave= \
        -s 'motion.bottom.pitch=swing*sin(2*pi*f*t)'
    checks 'mean(cd) / amplitude(cl, f) + phase(pressure@0.5,0.5, f) / 100 + (swing * bumps.1)^2' 6
}

# bats test_tags=long
@test "it is exact for a set with no common period, oversampled, and from a prescribed state" {
    local set=(-s 'time.frequencies=0.5, sqrt(2)' -s 'motion.bottom.heave=0.01*cos(2*pi*sqrt(2)*t)' -s space.order=1)
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${BUMPS[@]}" "${set[@]}"
    checks 'amplitude(cm, sqrt(2))' 2
    solve "$GOOD/box.msh" "$DATA/plate.ini" "${BUMPS[@]}" "${set[@]}" -s time.oversampling=1.5 -s time.prescribe_initial=on \
        -s design.a.type=number -s design.a.values=0.05 -s 'initial.density=1 + a*sin(3*x + 2*y)'
    checks 'mean(cl)' 3
}

# bats test_tags=long
@test "it is exact for a box in 3D, with a volume and a thickness, and for a duct on a fluid table" {
    box cube.msh -order 2 -setnumber shape 5 -setnumber nx 2
    solve cube.msh "$DATA/plate.ini" -s time.harmonics=0 -s motion.bottom.heave= -s motion.bottom.pitch= -s space.order=1 \
        -s boundary.front.type=symmetry -s boundary.back.type=slip -s design.box.type=ffd -s design.box.boundary=bottom -s design.box.count=2,1,2
    checks 'mean(fx:bottom) + volume(bottom)' 4
    lutgen build -q MM --temperature 490:550 --density 40:140 -o table.nc
    gmsh -v 1 -2 -order 2 "$ROOT/cases/nozzle/nozzle.geo" -setnumber along 6 -setnumber across 1 -setnumber slenderness 4 -o nozzle.msh >/dev/null
    # shellcheck disable=SC2046
    solve nozzle.msh "$ROOT/cases/nozzle/case.ini" -s fluid.table=table.nc -s boundary.outlet.pressure=1.55e6 -s space.order=2 \
        "${BUMPS[@]/bottom/wall}" $(number back boundary.outlet.pressure) $(number heat boundary.inlet.total_temperature)
    checks 'mean(mass_flow:outlet)' 4
}

@test "a gradient does not suffer from where the flow's solve happened to stop" {
    tsassemble -q "$ROOT/cases/ode/case.ini" -s time.harmonics=0 -s 'flow.rate=k - u^2' -s initial.u=2.00000002 -s design.k.type=number -s design.k.values=4 |
        tssolve -q --tolerance 1e-7 | tsadjoint solve -q 'mean(u)' -o adjoint.nc
    near "$(derivative k)" 0.25 1e-11
}

@test "an ode's gradient is the exact one" {
    tsassemble -q "$ROOT/cases/ode/case.ini" -s time.harmonics=1 -s 'flow.rate=cos(2*pi*t) - k*u' -s design.k.type=number -s design.k.values=3 |
        tssolve -q | tsadjoint solve -q 'amplitude(u, 1)' 'phase(u, 1)' -o adjoint.nc
    near "$(derivative k)" '-3 / (9 + 4*pi^2)^1.5' 1e-12
    near "$(derivative k 2)" '360 / (9 + 4*pi^2)' 1e-9
}

# Heat flows from the top to the bottom of a slab, at the rate 1 / (1 - the rise of the bottom).
@test "a slab's sensitivity and adjoint field are the exact ones" {
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[boundary left]' 'type = periodic' 'partner = right' \
        '[boundary top]' 'type = dirichlet' 'value = 1' '[boundary bottom]' 'type = dirichlet' \
        '[design floor]' 'type = ffd' 'boundary = bottom' 'count = 1, 1' >slab.ini
    solve "$GOOD/box.msh" slab.ini -s design.floor.values=0.2
    near "$(value 'mean(flux:bottom)')" 1.25 1e-9
    tsadjoint solve -q 'mean(flux:bottom)' -i flow.nc -o adjoint.nc
    near "$(derivative floor.1)" 1.5625 1e-8
    post sensitivity bottom -i adjoint.nc | awk 'NR > 1 { area += $5; bad += ($6 - 1.5625)^2 > 1e-14 || ($2 - 0.2)^2 > 1e-24 } END { exit bad || (area - 1)^2 > 1e-24 }'
    # A source at the height y sends the fraction (1 - y) / 0.8 of itself to the bottom.
    post vtk -i adjoint.nc | awk '/Name=/ { split($0, parts, "\""); name = parts[4]; row = 0; next } /</ { name = "" }
        name == "position" { y[row++] = $2 }
        name == "adjoint_u" { seen++; bad += ($1 - (1 - y[row++]) / 0.8)^2 > 1e-14 }
        name == "sensitivity" && y[row++] < 0.2001 { bad += ($2 - 1.5625)^2 > 1e-14 }
        END { exit bad || !seen }'
}

@test "objectives share one factorisation, and both solvers agree" {
    tsadjoint solve 'mean(cd)' 'amplitude(cl,0.5)' '2*mean(cd) - 3*amplitude(cl,0.5)' -i "$GOOD/flow.nc" -o adjoint.nc 2>log
    grep -q ' 1 factorisation' log
    [ "$(post gradient -i adjoint.nc | head -n 1 | cut -f 1-3)" = $'variable\tmean(cd)\tamplitude(cl,0.5)' ]
    local drag lift
    drag=$(derivative bumps.2) lift=$(derivative bumps.2 2)
    near "$(derivative bumps.2 3)" "2*($drag) - 3*($lift)" 1e-7
    post plot sensitivity bottom -i adjoint.nc -o sensitivity.svg
    post plot gradient -i adjoint.nc -o gradient.svg
    grep -q 'sensitivity of mean(cd)' sensitivity.svg
    tssolve -q -i adjoint.nc -o again.nc
    refuses 1 'no adjoint; run tsadjoint solve' post gradient -i again.nc
    tsadjoint solve -q 'mean(cd)' --linear direct -j 1 -i "$GOOD/flow.nc" -o adjoint.nc
    near "$(derivative bumps.2)" "$drag" 1e-8
}

# bats test_tags=long
@test "an airfoil's sizes are NACA's, and a boundary layer follows a design" {
    airfoil-geo --around 24 --first-layer 1e-5 naca4412 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[space]' 'order = 1' '[boundary airfoil]' 'type = dirichlet' \
        '[boundary farfield]' 'type = dirichlet' '[design bumps]' 'type = hicks-henne' 'boundary = airfoil' 'count = 6' >case.ini
    solve airfoil.msh case.ini
    near "$(value 'thickness(airfoil)')" 0.12001 1e-4
    near "$(value 'thickness(airfoil, 0.6)')" 0.09094 2e-4
    near "$(value 'trailing_edge_thickness(airfoil)')" 0.00574 1e-4
    near "$(value 'area(airfoil)')" 0.0817 4e-4
    # The second bump is sin(pi x)^3 on the upper side, whose integral is 4 / (3 pi).
    tsassemble -q case.ini -s design.bumps.values=0,0.05,0,0,0,0 -i flow.nc | tssolve -q -o thick.nc
    near "$(value 'area(airfoil)' thick.nc)" "$(value 'area(airfoil)') + 0.05 * 4 / (3*pi)" 2e-5
    paste <(post shape airfoil -i flow.nc) <(post shape airfoil -i thick.nc) | awk 'NR > 38 && NR < 74 && $2 != $4 || NR == 20 && $4 - $2 < 0.02 { bad = 1 } END { exit bad || NR < 73 }'
    post shape airfoil -i thick.nc | airfoil-geo - >again.geo
    tsassemble -q case.ini -s design.bumps.values=0.05,-0.04,0.05,0.04,0.06,-0.02 -i flow.nc -o bent.nc
    refuses 1 "case.ini:10: the two sides of a body cross at .*smaller values" tsassemble case.ini -s design.bumps.values=-0.05 -i flow.nc
}

# The blade lies between y = 0.3 x (1 - x) and -0.1 x (1 - x), and its lower side is a pitch higher.
@test "a blade that the periodic sides cut in two is one body" {
    cat >passage.geo <<'END'
Point(1) = {-1, 0, 0}; Point(2) = {0, 0, 0}; Point(3) = {0.5, 0.15, 0}; Point(4) = {1, 0, 0}; Point(5) = {2, 0, 0};
Point(6) = {-1, 1, 0}; Point(7) = {0, 1, 0}; Point(8) = {0.5, 0.95, 0}; Point(9) = {1, 1, 0}; Point(10) = {2, 1, 0};
Line(1) = {1, 2}; Bezier(2) = {2, 3, 4}; Line(3) = {4, 5}; Line(4) = {6, 7}; Bezier(5) = {7, 8, 9}; Line(6) = {9, 10};
Line(7) = {1, 6}; Line(8) = {5, 10}; Curve Loop(1) = {1, 2, 3, 8, -6, -5, -4, -7}; Plane Surface(1) = {1};
Transfinite Curve{1, 3, 4, 6, 7, 8} = 3; Transfinite Curve{2, 5} = 7; Transfinite Surface{1} = {1, 5, 10, 6}; Recombine Surface{1};
Physical Curve("upper") = {2}; Physical Curve("lower") = {5}; Physical Curve("low") = {1, 3}; Physical Curve("high") = {4, 6};
Physical Curve("ends") = {7, 8}; Physical Surface("fluid") = {1};
END
    gmsh -v 1 -2 -order 3 passage.geo >/dev/null
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[space]' 'order = 1' '[boundary low]' 'type = periodic' \
        'partner = high' '[boundary upper]' 'type = dirichlet' '[boundary lower]' 'type = dirichlet' '[boundary ends]' 'type = dirichlet' \
        '[design box]' 'type = ffd' 'boundary = upper, lower' 'count = 3, 2' 'box = 0.002, 1, -0.1, 0.1' >case.ini
    solve passage.msh case.ini
    near "$(value 'thickness(upper, lower)')" 0.1 1e-4
    near "$(value 'thickness(upper, lower, 0.5)')" 0.1 1e-5
    near "$(value 'area(upper, lower)')" 0.4/6 1e-6
    near "$(value 'quality()')" 1 1e-12
    post shape upper,lower -i flow.nc | awk 'NR > 1 && $2^2 > 0.076^2 { bad = 1 } END { exit bad || NR != 39 }'
    tsadjoint solve -q 'area(upper, lower)' -i flow.nc | post sensitivity upper,lower | awk 'NR > 1 && ($6 - 1)^2 > 0.02^2 { bad = 1 } END { exit bad || NR < 20 }'
    refuses 1 'two sides of a body cross' tsassemble case.ini -s design.box.values=0,0.25,0,0,-0.25,0 -i flow.nc
    refuses 1 'has 2 variables, since control points stay' tsassemble case.ini -s design.box.box=0.5,1,-0.1,0.1 -s design.box.values=0,0,0 -i flow.nc
    solve passage.msh case.ini -s design.box.values=0,0.1,0,0.02,-0.05,0.01
    checks 'quality() + thickness(upper, lower)' 6
}

@test "a solution without an exact adjoint is refused with the reason" {
    tsassemble -q "$DATA/plate.ini" -i "$GOOD/mesh.nc" -o system.nc
    refuses 1 'run tssolve first' tsadjoint solve 'mean(cd)' -i system.nc
    run tssolve -q --steps 1 -i system.nc -o part.nc
    refuses 1 'unconverged.*resume it with tssolve' tsadjoint solve 'mean(cd)' -i part.nc
    solve "$GOOD/box.msh" "$DATA/plate.ini" -s time.scheme=bdf1 -s time.step=1 -s time.end=1
    refuses 1 'marched by bdf1' tsadjoint solve 'mean(cd)' -i flow.nc
    lutgen build -q MM --temperature 500:540 --density 30:60 --interpolation linear --tolerance 1e-2 -o table.nc
    printf '%s\n' '[flow]' 'equations = euler' '[fluid]' 'model = table' 'table = table.nc' '[initial]' 'density = 40' 'temperature = 520' >case.ini
    printf '[boundary %s]\ntype = farfield\n' left right top bottom >>case.ini
    solve "$GOOD/box.msh" case.ini
    refuses 1 'linear fluid table.*--interpolation smooth' tsadjoint solve 'mean(fx:top)' -i flow.nc
}

@test "a bad objective is refused with its cure" {
    local objective pattern
    while IFS='|' read -r objective pattern; do
        refuses 1 "$pattern" tsadjoint solve "$objective" -i "$GOOD/flow.nc"
    done <<'END'
mean(cdd)|unknown quantity 'cdd'; did you mean 'cd'
amplitude(cl, 0.3)|lacks the frequency 0.3, and has 0.5
amplitude(cl)|a quantity and a frequency
cd|as in mean\(cd\)
meen(cd)|did you mean 'mean'
mean(cd|lacks its \)
mean(cd) *|not one expression
3|depends on nothing
log(-mean(cd))|has no value
volume(bottom)|encloses an area
thickness(bottom)|no two sides
END
    refuses 2 'needs an objective' tsadjoint solve -i "$GOOD/flow.nc"
    refuses 2 'would change the flow' tsadjoint solve 'mean(cd)' -s flow.mach=0.2 -i "$GOOD/flow.nc"
    refuses 1 "unknown variable 'bump'" tsadjoint check 'mean(cd)' --variable bump -i "$GOOD/flow.nc"
}

@test "a bad design is refused with its place" {
    local keys pattern
    while IFS='|' read -r keys pattern; do
        { cat "$DATA/plate.ini" && echo '[design d]' && tr ';' '\n' <<<"$keys"; } >case.ini
        refuses 1 "case.ini:2[3-9]: .*$pattern" tsassemble case.ini -i "$GOOD/mesh.nc"
    done <<'END'
count = 2|needs a 'type'
type = hicks-henne; count = 2|needs its 'boundary'
type = hicks-henne; boundary = botom; count = 2|did you mean 'bottom'
type = hicks-henne; boundary = bottom; count = 2.5|whole number
type = hicks-henne; boundary = bottom; count = 2; values = 1, 2, 3|3 numbers, and the design has 2
type = hicks-henne; boundary = bottom; count = 2; values = 2|the mesh folds: element
type = hicks-henne; boundary = bottom; count = 2; move = x|takes no 'move'
type = ffd; boundary = bottom; count = 3; box = 2, 3, 0, 1|holds no node
type = ffd; boundary = bottom; count = 3; box = 0.2, 0.8, -1, 1|none is left to move
type = number; values = 1|no expression of the case uses 'd'
type = number; key = motion.bottom.pitch|write its name, d, in that expression
type = number; key = space.order|no number that can vary
type = number; key = flow.mack|did you mean 'mach'
END
}
