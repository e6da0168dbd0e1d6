#!/usr/bin/env bats
# Turbulent flows and shocks, through the whole pipeline and with default settings.
load common

PLATE=$ROOT/cases/flat-plate
SST=(-s flow.equations=rans-sst)

# plate [GMSH OPTION]...: a coarse one, in plate.msh.
plate() {
    gmsh -v 1 -2 -setnumber y_plus 6 -setnumber growth 2.5 -setnumber along 6 "$@" "$PLATE/plate.geo" -o plate.msh >/dev/null
}

# A stream through a box with no wall, where turbulence only decays; the rest comes on stdin.
duct() {
    box duct.msh -setnumber shape "$1" -setnumber nx 4 -setnumber ny 1
    cat - >case.ini
    printf '[boundary bottom]\ntype = periodic\npartner = top\n[boundary right]\ntype = outlet\n' >>case.ini
    (($1 < 3)) || printf '[boundary front]\ntype = symmetry\n[boundary back]\ntype = slip\n' >>case.ini
}

# last_column NAME: its value at the last row of the input.
last_column() {
    awk -F '\t' -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) c = i } END { print $c }'
}

# bats test_tags=long
@test "a transonic compressor starts from rest, also if resumed on the way, and is choked at both pressures" {
    cascade-geo --pitch 0.7 --stagger 58 --size 0.3 --around 16 --first-layer 2e-3 --growth 4 2605 >rotor.geo
    gmsh -v 1 -2 -order 2 rotor.geo >/dev/null
    # The first layer is far too thick for the friction, which this test does not use.
    mesh2hdg -q rotor.msh | tsassemble -q "$DATA/transonic-rotor.ini" -s space.order=1 | tssolve -q --force -o flow.nc
    choked=$(amplitude mass_flow:outlet)
    mesh2hdg -q rotor.msh | tsassemble -q "$DATA/transonic-rotor.ini" -s space.order=1 -o system.nc
    refuses 3 'steps allowed' tssolve -q --steps 11 -i system.nc -o half.nc
    [[ $(ncdump -h half.nc) == *'continuation_blurred = 1'* ]]
    tssolve -q --force -i half.nc -o flow.nc
    near "$(amplitude mass_flow:outlet)" "$choked" 1e-8
    mesh2hdg -q rotor.msh | tsassemble -q "$DATA/transonic-rotor.ini" | tssolve -q --force -o flow.nc
    choked=$(amplitude mass_flow:outlet)
    tsassemble -q "$DATA/transonic-rotor.ini" -s boundary.outlet.pressure=1.3 -i flow.nc | tssolve -q --force -o flow.nc
    near "$(amplitude mass_flow:outlet) / $choked" 1 0.01
    # Euler's equation of turbomachinery, with cp = 2.5 and a blade speed of -1.2.
    near "2.5 * ($(amplitude mass_total_temperature:outlet) - 1) / (-1.2 * $(amplitude mass_velocity_y:outlet))" 1 0.005
}

# bats test_tags=long
@test "shock capturing leaves the boundary layer of a cold, curved wall alone" {
    airfoil-geo --y-plus 8 --reynolds 6e6 --growth 3 --around 20 0012 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    local cold=("$ROOT/cases/polar/case.ini" -s flow.mach=0.3 -s flow.alpha=0 -s space.order=2 -s boundary.airfoil.temperature=0.4)
    solve airfoil.msh "${cold[@]}" -s flow.shock_capturing=off
    heat=$(amplitude heat_flow)
    tsassemble -q "${cold[@]}" -i flow.nc | tssolve -q -o flow.nc
    near "$(amplitude heat_flow) / $heat" 1 1e-3
}

# bats test_tags=long
@test "a coarse flat plate has NASA's drag with both models, and its y+ follows from its friction" {
    plate
    solve plate.msh "$PLATE/case.ini"
    near "$(amplitude cd)" 0.002859 '0.02 * 0.002859'
    near "$(amplitude wall_distance@-0.03,0.04)" 0.05 1e-12
    post surface plate -i flow.nc >surface.tsv
    near "$(last_column y_plus <surface.tsv)" "6 * 5.4e-6 * 5e6 * sqrt($(last_column cf <surface.tsv) / 2)" 0.1
    tsassemble "$PLATE/case.ini" "${SST[@]}" -i flow.nc 2>note | tssolve -q -o flow.nc
    grep -q 'starts from \[initial\]' note
    near "$(amplitude cd)" 0.002858 '0.03 * 0.002858'
    tsassemble -q "$PLATE/case.ini" "${SST[@]}" -s flow.turbulence_intensity=0.002 -s flow.mach=0.25 -i flow.nc | tssolve -q --steps 12 -o flow.nc
    near "$(amplitude cd)" 0.002858 '0.03 * 0.002858'
}

# bats test_tags=long
@test "a turbulent plate has the same drag in SI, and its gradient passes the check" {
    plate
    solve plate.msh "$PLATE/case.ini" "${SST[@]}" -s space.order=2 -s flow.viscosity=constant \
        -s design.box.type=ffd -s design.box.boundary=plate -s design.box.count=6 -s 'design.box.box=0.1,1.9,-0.1,0.1' \
        -s design.ratio.type=number -s design.ratio.key=flow.viscosity_ratio -s flow.viscosity_ratio=5
    tsadjoint check -q 'mean(cd)' --variable=box.1 --variable=ratio -i flow.nc | awk 'NR > 1 && ($2 / $3 - 1)^2 < 1e-10 { n++ } END { exit n != 2 }'
    # Frozen, the inflow's turbulence has no say, and the shape's gradient is near but not the same.
    for way in -q --frozen-turbulence; do
        tsadjoint solve -q $way 'mean(cd)' -i flow.nc | post gradient -o "gradient$way.tsv"
    done
    paste gradient-{q,-frozen-turbulence}.tsv | awk '$1 == "ratio" { n += ($4 / $2)^2 < 1e-8 }
        $1 ~ /box/ { miss += ($4 - $2)^2; size += $2^2 } END { exit !(n && miss > 1e-4 * size && miss < size) }'
    drag=$(amplitude cd)
    solve plate.msh "$PLATE/case.ini" "${SST[@]}" -s space.order=2 -s flow.viscosity=constant -s flow.viscosity_ratio=5 -s flow.mach= -s flow.temperature= \
        -s initial.pressure=1e5 -s initial.density=1.4 -s 'initial.velocity=0.2*sqrt(1e5),0'
    near "$(amplitude cd)" "$drag" 1e-9
}

# On these, a step is cut short downstream of its cause, and no patch there helps.
# bats test_tags=long
@test "pseudo-time takes over where patches leave the steps short" {
    for sizes in '2 2 6' '4 2 5' '10 2 6'; do
        read -r y_plus growth along <<<"$sizes"
        plate -setnumber y_plus "$y_plus" -setnumber growth "$growth" -setnumber along "$along"
        mesh2hdg -q plate.msh | tsassemble -q "$PLATE/case.ini" "${SST[@]}" | tssolve -q --steps 120 -o flow.nc
        near "$(amplitude cd)" 0.002858 '0.05 * 0.002858'
    done
}

# bats test_tags=long
@test "SST converges on a turbine blade in a highly turbulent stream, and leaves its mass flow whole" {
    cascade-geo --pitch 0.105 --chord 0.1 --inlet 0.35 --outlet 0.5 --size 0.2 --around 26 --y-plus 4 --reynolds 2e5 --growth 2.6 \
        "$ROOT/cases/t106/t106.dat" >blade.geo
    gmsh -v 1 -2 -order 3 blade.geo
    mesh2hdg -q blade.msh | tsassemble -q "$ROOT/cases/t106/case.ini" | tssolve -q --steps 80 -o flow.nc
    near "$(amplitude mass_flow:outlet)" "-($(amplitude mass_flow:inlet))" 1e-9
    near "$(amplitude entropy_flow:outlet)" "$(amplitude mass_flow:outlet) * $(amplitude mass_entropy:outlet)" 1e-9
}

# With T = 1 + 0.0828 omega t, omega falls as 1/T, and k as T^(-0.09/0.0828).
# bats test_tags=long
@test "turbulence decays from an inlet as it should, in 3D and in a real gas" {
    duct 5 <<'END'
[flow]
equations = rans-sst
viscosity = 1e-4
[fluid]
model = peng-robinson
substance = MM
[initial]
density = 40
temperature = 520
velocity = 20, 0, 0
[boundary left]
type = inlet
turbulence_intensity = 0.01
viscosity_ratio = 240
END
    solve duct.msh case.ini -s space.order=2
    near "$(amplitude omega@0.9,0.5,0.2)" '100 / (1 + 8.28 * 0.9 / 20)' 0.05
    near "$(amplitude turbulent_energy@0.9,0.5,0.2)" '0.06 * (1 + 8.28 * 0.9 / 20)^(-0.09 / 0.0828)' 3e-5
    near "$(amplitude eddy_viscosity@0.9,0.5,0.2)" '0.024 * (1 + 8.28 * 0.9 / 20)^(1 - 0.09 / 0.0828)' 1e-5
    near "$(amplitude isentropic_mach@0.9,0.5,0.2)" "$(amplitude mach@0.9,0.5,0.2)" 1e-7
}

# bats test_tags=long
@test "a wave of eddy viscosity is carried across a moving mesh, by harmonics and by marching" {
    duct 2 <<'END'
[flow]
equations = rans-sa
mach = 0.3
reynolds = 1e9
[time]
frequency = 0.5
harmonics = 3
[motion]
surge = 0.03*sin(pi*x)*cos(pi*t)
[boundary left]
type = farfield
viscosity_ratio = 500 + 100*cos(pi*t)
END
    solve duct.msh case.ini
    near "$(amplitude viscosity_ratio@1,0.5 1)" 100 0.1
    near "$(phase viscosity_ratio@1,0.5 1 | tr -d -)" 180 0.1
    solve duct.msh case.ini -s time.scheme=dirk33 -s time.steps=20 -s time.periods=2 -s time.record=viscosity_ratio@1,0.5
    near "$(amplitude viscosity_ratio@1,0.5 1)" 100 1
}

# bats test_tags=long
@test "mistakes about turbulence and shocks are refused by name" {
    plate
    mesh2hdg -q plate.msh -o mesh.nc
    refuses 1 'turbulence_intensity.*for 5%, write 0.05' tsassemble "$PLATE/case.ini" -s flow.turbulence_intensity=5 -i mesh.nc
    refuses 1 'for 2.5%, write 0.025' tsassemble "$PLATE/case.ini" -s boundary.inlet.turbulence_intensity=2.5 -i mesh.nc
    refuses 1 'viscosity_ratio.*above zero' tsassemble "$PLATE/case.ini" -s boundary.top.viscosity_ratio=y-9 -i mesh.nc
    refuses 1 "wall takes no 'viscosity_ratio'" tsassemble "$PLATE/case.ini" -s boundary.plate.viscosity_ratio=1 -i mesh.nc
    tsassemble -q "$PLATE/case.ini" -s space.order=1 -i mesh.nc | tssolve -q -o flow.nc
    refuses 1 'only a case with rans-sst' post spectrum omega@1,0.1 -i flow.nc
    refuses 1 'only a case with shock_capturing' post spectrum shock_viscosity@1,0.1 -i flow.nc
    box box.msh
    refuses 1 'linear and has no shocks' tsassemble "$DATA/carried.ini" -s flow.shock_capturing=on -i <(mesh2hdg -q box.msh)
}

@test "an oblique shock has its exact jumps, and a case without capturing is told of it" {
    gmsh -v 1 -2 -setnumber size 0.15 "$ROOT/cases/wedge/wedge.geo" -o wedge.msh >/dev/null
    solve wedge.msh "$ROOT/cases/wedge/case.ini" -s space.order=2
    near "$(amplitude pressure@0.8,0.35)" '1.70658 / 5.6' '0.01 * 1.70658 / 5.6'
    near "$(amplitude mach@0.8,0.35)" 1.64052 0.016
    near "$(amplitude total_temperature@0.9,0.73)" 1.8 0.002
    near "$(amplitude shock_viscosity@0,0.8)" 0 0
    run tssolve -o flow.nc -i <(tsassemble -q "$ROOT/cases/wedge/case.ini" -s space.order=2 -s flow.shock_capturing=off -i <(mesh2hdg -q wedge.msh))
    [[ $output =~ 'has a shock near '.*'set shock_capturing = on' ]]
}

# bats test_tags=long
@test "Sod's tube has its exact states" {
    gmsh -v 1 -2 -setnumber cells 24 "$ROOT/cases/sod/tube.geo" -o tube.msh >/dev/null
    solve tube.msh "$ROOT/cases/sod/case.ini" -s space.order=2 -s time.step=0.005 -s time.scheme=dirk22
    post series --time 0.2 pressure@0.6,0.01 velocity_x@0.6,0.01 density@0.77,0.01 -i flow.nc >end.tsv
    near "$(last_column pressure@0.6,0.01 <end.tsv)" 0.30313 0.005
    near "$(last_column velocity_x@0.6,0.01 <end.tsv)" 0.92745 0.015
    near "$(last_column density@0.77,0.01 <end.tsv)" 0.26557 0.005
}

# Decaying turbulence, as above, with omega = 1.5 at x = 0.
@test "a stored dataset of format 6 still opens, with its turbulence" {
    ncgen -4 -o flow.nc "$DATA/format-6-turbulent.cdl"
    near "$(amplitude omega@0.5,0.5)" '1.5 / (1 + 0.0828 * 1.5 * 0.5)' 1e-3
    near "$(amplitude turbulent_energy@0.5,0.5)" '1.5e-4 * (1 + 0.0828 * 1.5 * 0.5)^(-0.09 / 0.0828)' 1e-7
    tssolve -q --steps 0 -i flow.nc -o again.nc
}

@test "the terminal's width is not taken for a column of surface.png" {
    printf 'include %s/scripts/case.mk\n' "$ROOT" >Makefile
    touch flow.nc
    COLUMNS=80 make -n -o flow.nc surface.png | grep -q "plot surface 'airfoil'  *-i"
    make -n -o flow.nc surface.png SURFACE_COLUMNS=cf | grep -q "plot surface 'airfoil' 'cf' -i"
}
