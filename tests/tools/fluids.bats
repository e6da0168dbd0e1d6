#!/usr/bin/env bats
# Flows of real fluids with known answers.
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir case
    cp "$ROOT/cases/nozzle/case.ini" case
    lutgen build -q MM --temperature 480:560 --density 10:150 -o case/table.nc
    gmsh -v 1 -2 -order 2 -setnumber along 12 -setnumber across 1 "$ROOT/cases/nozzle/nozzle.geo" -o nozzle.msh >/dev/null
    mesh2hdg -q nozzle.msh -o nozzle.nc
    export GOOD=$PWD
}

assemble() {
    tsassemble -q "$GOOD/case/case.ini" -i "$GOOD/nozzle.nc" "$@"
}

nozzle() {
    assemble "$@" | tssolve -q -o flow.nc
}

# exact COLUMN: of MM at 520 K and 50 kg/m3.
exact() {
    lutgen query MM --transport <<<$'T rho\n520 50' | awk -v name="$1" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k == name) column = k } END { print $column }'
}

# That state, in a case whose rest comes on standard input.
still_gas() {
    printf '[fluid]\nmodel = table\ntable = %s\n[initial]\ndensity = 50\ntemperature = 520\n' "$GOOD/case/table.nc" >case.ini
    cat >>case.ini
}

# bats test_tags=long
@test "a nozzle chokes at the exact mass flux, on a table and on its equation" {
    nozzle
    near "$(amplitude mass_flow:outlet)" 6707.75 0.5
    near "$(amplitude mach@40,0.75)" 1.47413 1e-3
    near "$(amplitude total_pressure@20,0.5)" 1643183 200
    post plot states -i flow.nc -o states.svg
    on_table=$(amplitude mach@20,0.5)
    tsassemble -q "$GOOD/case/case.ini" -i flow.nc -s fluid.model=helmholtz -s fluid.substance=MM | tssolve -q --steps 2 -o flow.nc
    near "$(amplitude mach@20,0.5)" "$on_table" 1e-6
    nozzle -s fluid.model=helmholtz -s fluid.substance=MDM -s boundary.inlet.total_temperature=542.125 -s boundary.inlet.total_pressure=904387.9
    near "$(amplitude mass_flow:outlet)" 4313.22 0.5
    lutgen build -q MM --temperature 500:540 --density 20:110 --interpolation linear -o linear.nc
    nozzle -s fluid.table=linear.nc
    near "$(amplitude mass_flow:outlet)" 6707.75 6
}

# The ideal gas's flux is p sqrt(gamma / RT) (2 / (gamma + 1))^3 for gamma = 1.4.
# bats test_tags=long
@test "Peng-Robinson chokes as an ideal gas when it is dilute, and a mixture as its table" {
    nozzle -s fluid.model=peng-robinson -s fluid.critical_temperature=132 -s fluid.critical_pressure=3.8e6 -s fluid.acentric_factor=0.03 \
        -s fluid.gas_constant=287 -s fluid.heat_capacity=1004.5 -s boundary.inlet.total_pressure=1000 -s boundary.outlet.pressure=100
    near "$(amplitude mass_flow:outlet)" '1000 * sqrt(1.4 / (287 * 530.28)) / 1.2^3' 2e-4
    hot=(-s boundary.inlet.total_temperature=592.3)
    nozzle "${hot[@]}" -s fluid.model=peng-robinson -s 'fluid.substance=MDM:0.85, MM:0.15'
    flux=$(amplitude mass_flow:outlet)
    lutgen build -q MDM:85,MM:15 --model peng-robinson --temperature 550:610 --density 20:200 -o mixture.nc
    nozzle "${hot[@]}" -s fluid.table=mixture.nc
    near "$(amplitude mass_flow:outlet)" "$flux" 0.01
}

# bats test_tags=long
@test "a steep nozzle starts from uniform flow, though its inlet is next to the dome and to the table's edge" {
    gmsh -v 1 -2 -order 3 -setnumber along 2 -setnumber across 3 "$ROOT/cases/mdm-nozzle/nozzle.geo" -o steep.msh >/dev/null
    lutgen build -q MDM --temperature 515:542.5 --density 12:80 -o table.nc
    solve steep.msh "$ROOT/cases/mdm-nozzle/case.ini" -s fluid.table=table.nc -s space.order=2
    near "$(amplitude mass_flow:outlet)" '4313.22 * 0.0084' 0.05
    mesh2hdg -q steep.msh | tsassemble -q "$ROOT/cases/mdm-nozzle/case.ini" -s fluid.table=table.nc | tssolve -q --steps 1 -o early.nc || true
    post vtk -q --force -i early.nc -o early.vtu
    tssolve -q -i early.nc -o flow.nc
    near "$(amplitude mass_flow:outlet)" '4313.22 * 0.0084' 0.05
}

@test "a solution outside its table names ranges that hold it" {
    lutgen build -q MM --temperature 500:540 --density 40:120 -o short.nc
    assemble -s fluid.table=short.nc -o system.nc
    refuses 3 'the solution leaves the table.*rho = .* rebuild it with --temperature' tssolve -q -i system.nc -o flow.nc
    # shellcheck disable=SC2154 # bats sets stderr
    read -ra ranges < <(sed 's/.*rebuild it with //; s/;.*//' <<<"$stderr")
    lutgen build -q MM "${ranges[@]}" -o wider.nc
    nozzle -s fluid.table=wider.nc
    near "$(amplitude mass_flow:outlet)" 6707.75 0.5
    refuses 1 'case.ini:[0-9]+: the state p = 1643183, T = 600.* outside the table' assemble -s boundary.inlet.total_temperature=600 -o system.nc
    refuses 1 '.initial. at .* outside the table' assemble -s initial.density=50+x/2 -s initial.temperature=520+x/1.4 -o system.nc
    refuses 3 'the march stopped.*outside the table' nozzle -s time.scheme=bdf2 -s time.step=0.1 -s time.end=2 -s time.start=steady \
        -s 'boundary.inlet.total_temperature=530 + 100*t'
    refuses 3 'inside the two-phase dome of CO2' nozzle -s fluid.model=helmholtz -s fluid.substance=CO2 -s space.order=1 \
        -s boundary.inlet.total_temperature=315 -s boundary.inlet.total_pressure=8e6
}

# One step into the detour, only the mean is there.
@test "a periodic solve that is stopped on the way round its table resumes where it was" {
    lutgen build -q MM --temperature 500:540 --density 40:120 -o short.nc
    assemble -s fluid.table=short.nc -s space.order=1 -s time.frequency=0.1 -s time.harmonics=1 \
        -s 'boundary.inlet.total_pressure=1643183 + 1000*sin(0.2*pi*t)' -o system.nc
    tssolve -i system.nc -o flow.nc 2>log || true
    turn=$(awk '/starting again/ { getline; print $3 + 0 }' log)
    tssolve -i system.nc --steps $((turn + 1)) -o early.nc 2>stopped || true
    tssolve -i early.nc --steps 0 -o flow.nc 2>resumed || true
    last=$(grep -o 'order 0, harmonics 0: residual [^,]*' stopped | tail -n 1)
    [[ $last ]]
    grep -q -F "$last" resumed
    ncdump -h early.nc >header
    grep -q '\<instant = 1 ' header
}

# So slow a flow leaves a tiny residual.
creep() {
    mesh2hdg -q box.msh | tsassemble -q case.ini "$@" | tssolve -q --tolerance 1e-13 -o flow.nc
}

@test "friction and conduction are the fluid's own, in 2D and 3D, and too hot a wall is warned of" {
    still_gas <<'END'
[flow]
equations = navier-stokes
[boundary left]
type = periodic
partner = right
[boundary bottom]
type = wall
temperature = 519.99
[boundary top]
type = dirichlet
density = 50
temperature = 520
velocity = 0.01, 0
END
    box box.msh -setnumber nx 1 -setnumber length 1e-5 -setnumber height 1e-5
    creep
    near "$(amplitude fx)" "$(exact mu) * 0.01" 1e-11
    near "$(amplitude heat_flow)" "$(exact k) * 0.01" 1e-7
    creep -s fluid.model=helmholtz -s fluid.substance=MM -s initial.temperature=670 -s boundary.top.temperature=670 \
        -s boundary.bottom.temperature=680
    tssolve -i flow.nc -o again.nc 2>log
    grep -q 'tssolve: .* K is above the 673 K to which the equation of MM was fitted' log
    box box.msh -setnumber nx 1 -setnumber shape 5
    creep -s space.order=1 -s flow.viscosity=2 -s boundary.bottom.temperature= -s boundary.top.velocity=0,0,0.1 \
        -s boundary.front.type=periodic -s boundary.front.partner=back
    near "$(amplitude fz)" 0.1 1e-5
}

# Huber et al. (2016) give 73.04 mW/(m K) at this state, where Chung's estimate is 43.
@test "a flow has its fluid's own correlations, on the equation and on a table, or must give a viscosity" {
    cat >case.ini <<'END'
[flow]
equations = navier-stokes
[fluid]
model = helmholtz
substance = CO2
[space]
order = 2
[initial]
density = 400
temperature = 310
[boundary left]
type = periodic
partner = right
[boundary bottom]
type = wall
temperature = 309.999
[boundary top]
type = dirichlet
density = 400
temperature = 310
velocity = 0.001, 0
END
    box box.msh -setnumber nx 1 -setnumber length 1e-5 -setnumber height 1e-5
    lutgen build -q CO2 --temperature 309:312 --density 380:420 -o table.nc
    mu=$(lutgen query CO2 --transport <<<$'T rho\n310 400' | awk 'END { print $13 }')
    for fluid in 'fluid.model=helmholtz' 'fluid.model=table -s fluid.table=table.nc'; do
        # shellcheck disable=SC2086 # several options
        creep -s $fluid
        near "$(amplitude heat_flow)" '0.07304 * 0.001' 5e-8
        near "$(amplitude fx)" "$mu * 0.001" 2e-11
    done
    creep -s boundary.top.temperature=312 -s boundary.top.velocity=1,0 -s design.wall.type=number -s design.wall.key=boundary.bottom.temperature
    tsadjoint check -q 'mean(heat_flow)' -i flow.nc -o check.tsv
    near "$(awk 'NR == 2 { print $2 / $3 }' check.tsv)" 1 1e-5
    liquid=(-s fluid.substance=MM -s initial.density=720 -s boundary.top.density=720 -s initial.temperature=350
        -s boundary.top.temperature=350 -s boundary.bottom.temperature=350)
    mesh2hdg -q box.msh -o box.nc
    refuses 1 "case.ini:[0-9]+: .*poor for a liquid.*a number for 'viscosity'" tsassemble case.ini "${liquid[@]}" -i box.nc -o system.nc
    refuses 1 "poor for a polar fluid.*'viscosity'" tsassemble case.ini -s fluid.model=peng-robinson -s fluid.substance=CO2:0.5,R134a:0.5,k12=0.01 \
        -s initial.density=1 -s boundary.top.density=1 -i box.nc -o system.nc
    creep "${liquid[@]}" -s flow.viscosity=3e-4 -s flow.prandtl=6 -s boundary.top.velocity=1,0
    near "$(amplitude fx)" 3e-4 1e-8
}

# The far field sends a faint wave down a duct.
# bats test_tags=long
@test "sound travels at the fluid's speed, solved at any frequencies or marched" {
    still_gas <<END
velocity = 10, 0
[flow]
equations = euler
[time]
frequency = 20
harmonics = 1
[boundary left]
type = farfield
pressure = $(exact p) + 20*sin(40*pi*t)
temperature = 520
[boundary right]
type = farfield
[boundary bottom]
type = periodic
partner = top
END
    box box.msh -setnumber shape 2 -setnumber ny 1
    lag="-90 - 360 * 20 / ($(exact c) + 10)"
    solve box.msh case.ini
    near "$(phase pressure@1,0.5 1)" "$lag" 0.01
    near "$(amplitude pressure@1,0.5 1)" 10 0.1
    freqadapt refine -q -i flow.nc | tssolve -q -o flow.nc
    near "$(phase pressure@1,0.5 1)" "$lag" 0.01
    solve box.msh case.ini -s time.frequencies=20,33 -s 'motion.heave=0.01*x*sin(66*pi*t)'
    near "$(phase pressure@1,0.5 1)" "$lag" 0.02
    solve box.msh case.ini -s time.scheme=dirk33 -s time.steps=30 -s time.periods=2
    near "$(phase pressure@1,0.5 1)" "$lag" 0.05
}

@test "keys that do not suit the fluid are refused" {
    refuses 1 "model = table takes no 'gamma'" assemble -s fluid.gamma=1.1 -o system.nc
    refuses 1 "model = helmholtz needs the key 'substance'" assemble -s fluid.model=helmholtz -o system.nc
    refuses 1 'mach sets the units of an ideal gas' assemble -s flow.mach=0.5 -o system.nc
    refuses 1 'this is a mesh, and a table is needed' assemble -s "fluid.table=$GOOD/nozzle.nc" -o system.nc
    refuses 1 'cannot open absent.nc' assemble -s fluid.table=absent.nc -o system.nc
    refuses 1 'own viscosity and conductivity; remove prandtl' assemble -s flow.equations=navier-stokes -s flow.prandtl=1 -o system.nc
    refuses 1 'ideal gas has no viscosity of its own' assemble -s flow.equations=navier-stokes -s flow.viscosity=fluid -s fluid.model=ideal -o system.nc
}

@test "a stored dataset of format 6 still opens, with its table" {
    ncgen -4 -o flow.nc "$DATA/format-6-table.cdl"
    near "$(amplitude pressure@0.5,0.5)" "$(exact p)" 1
    tssolve -q --steps 0 -i flow.nc -o again.nc
    near "$(lutgen query again.nc <<<$'T rho\n520 50' | awk 'END { print $7 }')" "$(exact c)" 1e-3
}
