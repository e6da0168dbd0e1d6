#!/usr/bin/env bats
# What a result must not depend on: the instants, the origin of time, and a low Mach number.
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    airfoil-geo --around 16 --layers 8 0012 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
}

# pitch [TSASSEMBLE OPTION]...: leaves flow.nc.
pitch() {
    solve "$BATS_FILE_TMPDIR/airfoil.msh" "$DATA/pitching.ini" "$@"
}

# ode RATE FREQUENCIES [TSASSEMBLE OPTION]...: leaves flow.nc.
ode() {
    printf '%s\n' '[flow]' 'equations = ode' "rate = $1" '[time]' "frequencies = $2" >case.ini
    tsassemble -q case.ini "${@:3}" | tssolve -q -o flow.nc
}

@test "a forcing frequency that the set lacks leaves the response at the others exact" {
    for other in 2.6 3 'sqrt(7)'; do
        ode "cos(2*pi*t) + cos(2*pi*$other*t + 1) - u" 1
        near "$(amplitude u 0)" 0 1e-3
        near "$(amplitude u 1)" '1/sqrt(1 + 4*pi^2)' 1e-4
    done
}

# With u = m + Re(c exp(i t)), the Galerkin equations are m^2 + |c|^2/2 = 3 and (i + 2 m) c = sqrt(10).
@test "one harmonic of a quadratic equation solves its Galerkin equations, and collocation does not" {
    options=('3 + sqrt(10)*cos(t) - u^2' '1/(2*pi)' -s initial.u=2)
    ode "${options[@]}"
    m=$(amplitude u 0) c=$(amplitude u 1)
    agree "$m^2 + $c^2/2" 3 1e-9
    agree "(1 + 4*$m^2)*$c^2" 10 1e-8
    ode "${options[@]}" -s time.oversampling=1
    post info -i flow.nc | grep -q 'at 3 instants'
    run ! near "$(amplitude u 1)" "$c" 1e-2
}

@test "a symmetric airfoil has no drag at its pitching frequency, whatever the origin of time" {
    pitch
    lift=$(amplitude cl 1)
    near "$(amplitude cd 1)" 0 1e-8
    pitch -s 'motion.airfoil.pitch=5*sin(2*pi*(t + 0.6)/5)'
    near "$(amplitude cl 1)" "$lift" "1e-4*$lift"
}

# bats test_tags=long
@test "nor has it at two pitching frequencies" {
    pitch -s 'time.frequencies=0.2, 0.52' -s 'motion.airfoil.pitch=2*sin(2*pi*0.2*t) + sin(2*pi*0.52*t)'
    near "$(amplitude cd 1)" 0 3e-5
    near "$(amplitude cd 2)" 0 3e-5
}

# bats test_tags=long
@test "the lift has a limit as the Mach number falls" {
    pitch -s flow.mach=0.001
    lift=$(amplitude cl 1) lead=$(phase cl 1)
    pitch -s flow.mach=0.01
    near "$(amplitude cl 1)" "$lift" "0.003*$lift"
    near "$(phase cl 1)" "$lead" 0.2
    pitch -s flow.mach=0.1
    near "$(amplitude cl 1)" "$lift" "0.02*$lift"
}

@test "a dataset keeps the settings that it was made with" {
    pitch -s space.order=1 -s flow.mach=0.05 -s flow.prandtl=0.9
    drag=$(amplitude cd 0)
    post case -i flow.nc >stored.ini
    run ! grep -q oversampling stored.ini
    ncdump -p 9,17 flow.nc >dump
    grep -q 'gamma = 1.4\\n' dump
    sed 's/stabilization_mach = auto/stabilization_mach = 1/' dump | ncgen -4 -o flow.nc
    run ! near "$(amplitude cd 0)" "$drag" 1e-3
}

# The values are those that the release gave. It had neither dealiasing nor a scaled stabilisation.
@test "a solution of format 6 keeps its meaning, and is still converged" {
    ncgen -4 -o flow.nc "$DATA/format-6-slow.cdl"
    near "$(amplitude cl 1)" 1.216917975407 1e-10
    near "$(amplitude cd 1)" 0.0487083662335998 1e-10
    tssolve -q -i flow.nc -o flow.nc
    near "$(amplitude cl 1)" 1.216917975407 1e-8
    near "$(amplitude cd 1)" 0.0487083662335998 1e-8
}
