#!/usr/bin/env bats
# Flows with known answers, through the whole pipeline and with default settings.
load common

# A gas with R = 1 and unit density and pressure, between periodic ends; the rest comes on stdin.
channel() {
    cat - >case.ini
    printf '[fluid]\ngas_constant = 1\n[initial]\ndensity = 1\npressure = 1\n[boundary left]\ntype = periodic\npartner = right\n' >>case.ini
}

airfoil() {
    airfoil-geo "$@" >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
}

STEADY=(-s time.harmonics=0 -s motion.airfoil.heave= -s motion.airfoil.pitch=)

# The temperature is 1 + Pr U^2 (1 - y^2) / (2 cp) over an adiabatic floor, and cp is 3.5.
@test "Couette flow has its exact friction and recovery temperature, in 2D and 3D" {
    channel <<'END'
[flow]
equations = navier-stokes
viscosity = 0.05
[space]
order = 5
[boundary bottom]
type = wall
[boundary top]
type = dirichlet
pressure = 1
temperature = 1
velocity = 0.5, 0
END
    box box.msh -setnumber nx 1 -setnumber ny 3
    solve box.msh case.ini
    near "$(amplitude fx)" 0.025 1e-7
    near "$(amplitude temperature@0.5,0)" '1 + 0.72 * 0.25 / 7' 1e-7
    near "$(amplitude vorticity@0.3,0.6)" -0.5 1e-6
    tssolve -q --tolerance 1e-13 -i flow.nc -o flow.nc # what crosses an adiabatic wall is the residual
    near "$(amplitude heat_flow)" 0 2e-12
    solve box.msh case.ini -s boundary.bottom.temperature=1 -s boundary.bottom.velocity=-0.5,0
    near "$(amplitude heat_flow)" 0.025 1e-6
    box box.msh -setnumber nx 1 -setnumber ny 2 -setnumber shape 4
    solve box.msh case.ini -s space.order=4 -s boundary.top.velocity=0,0,0.5 -s boundary.front.type=periodic -s boundary.front.partner=back
    near "$(amplitude fz)" 0.0125 1e-6
    near "$(amplitude vorticity_x@0.3,0.6,0.2)" 0.5 1e-5
}

# The stress on the plate is rho U sqrt(nu omega), and lags the plate's velocity by 135 degrees.
@test "a plate that moves in its plane drags Stokes' layer" {
    channel <<'END'
[flow]
equations = navier-stokes
viscosity = 0.01
[space]
order = 5
[time]
frequency = 1/pi
harmonics = 2
[motion bottom]
surge = 0.001*sin(2*t)
[boundary bottom]
type = wall
temperature = 1
[boundary top]
type = dirichlet
END
    box box.msh -setnumber nx 1 -setnumber ny 8 -setnumber shape 2
    solve box.msh case.ini
    near "$(amplitude fx 1)" '0.002 * sqrt(0.02)' 1e-8
    near "$(phase fx 1)" -135 0.002
}

# The wave has the pressure rho c U, and leaves through the far field.
@test "a piston radiates a plane wave" {
    channel <<'END'
[flow]
equations = euler
[space]
order = 5
[time]
frequency = 1
harmonics = 2
[motion bottom]
heave = 1e-5*sin(2*pi*t)
[boundary bottom]
type = slip
[boundary top]
type = farfield
END
    box box.msh -setnumber nx 1 -setnumber ny 6
    solve box.msh case.ini
    near "$(amplitude fy 1)" '2e-5 * pi * sqrt(1.4)' 1e-7
    near "$(phase pressure@0.5,0.5 1)" '-180 / sqrt(1.4)' 0.1
    solve box.msh case.ini -s 'motion.bottom.heave=1e-11*sin(2*pi*t)'
    near "$(amplitude fy 1)" '2e-11 * pi * sqrt(1.4)' 1e-12
    # The mean equations are singular, and a larger amplitude forces them more.
    solve box.msh case.ini -s 'motion.bottom.heave=1e-4*sin(2*pi*t)'
    near "$(amplitude fy 1)" '2e-4 * pi * sqrt(1.4)' 1e-6
}

@test "heat is conducted through a gas at rest beside an outlet" {
    printf '%s\n' '[flow]' 'equations = navier-stokes' 'viscosity = 0.01' '[initial]' 'pressure = 1e5' 'temperature = 300' \
        '[boundary bottom]' 'type = wall' 'temperature = 300' '[boundary top]' 'type = wall' 'temperature = 350' \
        '[boundary left]' 'type = symmetry' '[boundary right]' 'type = outlet' >case.ini
    box box.msh -setnumber nx 4 -setnumber ny 4
    for order in 3 4; do
        solve box.msh case.ini -s space.order=$order
        near "$(amplitude heat_flow:bottom)" '50 * 0.01 * 3.5 * 287.058 / 0.72' 1
    done
}

# Womersley's flow between plates. With a = sqrt(omega / (2 nu)) / 2 = 2, the mean velocity is the
# inviscid one times 1 - tanh(z) / z, where z = (1 + i) a; that is 0.79587 at 19.301 degrees.
@test "an oscillating pressure drives Womersley's flow in and out of two outlets" {
    printf '%s\n' '[flow]' 'equations = navier-stokes' 'viscosity = 1/32' '[space]' 'order = 4' '[time]' 'frequency = 0.5/pi' \
        'harmonics = 2' '[initial]' 'pressure = 1e4' 'density = 1' '[boundary bottom]' 'type = wall' 'temperature = 1e4/287.058' \
        '[boundary top]' 'type = wall' '[boundary left]' 'type = outlet' 'pressure = 1e4 + cos(t)' '[boundary right]' 'type = outlet' >case.ini
    box box.msh -setnumber nx 2 -setnumber ny 4 -setnumber shape 2
    solve box.msh case.ini
    near "$(amplitude mass_flow:right 1)" 0.79587 1e-3
    near "$(phase mass_flow:right 1)" '19.301 - 90' 0.05
}

@test "an inlet and an outlet give the isentropic mass flow, and a supersonic outlet is ignored" {
    printf '%s\n' '[flow]' 'equations = euler' '[initial]' 'pressure = 9e4' 'temperature = 280' '[boundary left]' 'type = inlet' \
        'total_pressure = 1e5' 'total_temperature = 300' 'angle = 20' '[boundary right]' 'type = outlet' 'pressure = 8e4' \
        '[boundary top]' 'type = periodic' 'partner = bottom' >case.ini
    box box.msh
    solve box.msh case.ini
    flow='1e5 / (287.058 * 300) * 0.8^(1 / 1.4) * sqrt(7 * 287.058 * 300 * (1 - 0.8^(1 / 3.5))) * cos(pi / 9)'
    near "$(amplitude mass_flow:right)" "$flow" 1e-5
    near "$(amplitude mass_flow:left)" "-$flow" 1e-5
    near "$(amplitude total_pressure@0.5,0.5)" 1e5 1e-3
    printf '%s\n' '[flow]' 'equations = euler' 'mach = 2' '[initial]' 'density = 1.2' '[boundary left]' 'type = farfield' \
        '[boundary right]' 'type = outlet' 'pressure = 0.5' '[boundary top]' 'type = symmetry' '[boundary bottom]' 'type = slip' >case.ini
    solve box.msh case.ini
    near "$(amplitude mach@0.99,0.5)" 2 1e-7
}

# Thin-airfoil theory puts the centre of lift at the quarter chord, and d'Alembert allows no drag.
@test "inviscid flow round an airfoil converges from the free stream at any subsonic speed" {
    airfoil 0012
    for mach in 0.02 0.1 0.6; do
        solve airfoil.msh "$ROOT/cases/heave-pitch/case.ini" "${STEADY[@]}" -s flow.equations=euler -s flow.mach=$mach -s flow.alpha=2
        near "$(amplitude cd)" 0 5e-4
        near "$(amplitude cm)" 0 0.005
    done
    moment=$(amplitude cm) lift=$(amplitude fy)
    solve airfoil.msh "$ROOT/cases/heave-pitch/case.ini" "${STEADY[@]}" -s flow.equations=euler -s flow.mach=0.6 -s flow.alpha=2 -s flow.moment_center=0,0
    near "$(amplitude cm)" "$moment - 0.5 * $lift" 1e-9
}

# Each level starts from a state that flows through the moving wall.
@test "thin cells on a slip wall do not ruin Newton's first steps" {
    airfoil 0001 --around 32 --layers 20 --first-layer 0.001 --radius 100
    mesh2hdg -q airfoil.msh | tsassemble -q "$ROOT/cases/theodorsen/case.ini" -s space.order=2 -s flow.mach=0.1 \
        -s 'motion.airfoil.pitch=0.3*cos(0.4*t)' | tssolve -q --steps 15 -o flow.nc
    near "$(phase cl 1)" 4.3 2
}

@test "an under-resolved boundary layer does not stall Newton" {
    gmsh -v 1 -2 -order 3 -clscale 1.5 "$ROOT/cases/heave-pitch/airfoil.geo" -o airfoil.msh >/dev/null
    mesh2hdg -q airfoil.msh |
        tsassemble -q "$ROOT/cases/heave-pitch/case.ini" "${STEADY[@]}" -s flow.mach=0.5 -s flow.alpha=2 -s flow.reynolds=5000 |
        tssolve -q --force -o flow.nc
    near "$(amplitude cd)" 0.056 0.01
}

@test "the heaving and pitching airfoil is near its reference on a coarse mesh" {
    airfoil 0012 --refine 0.5
    solve airfoil.msh "$ROOT/cases/heave-pitch/case.ini" -s time.harmonics=2
    near "$(amplitude cd)" 0.11041 0.0011
    near "$(amplitude cl 1)" 0.7959 0.008
    near "$(phase cl 1)" -72.1 1
}

@test "Theodorsen's lift, on a coarse mesh" {
    airfoil 0002 --around 32 --layers 14 --first-layer 0.003 --radius 100
    solve airfoil.msh "$ROOT/cases/theodorsen/case.ini"
    near "$(amplitude cl 1)" '4.759 * 0.1 * pi / 180' '0.03 * 4.759 * 0.1 * pi / 180'
    near "$(phase cl 1)" 4.3 2
}
