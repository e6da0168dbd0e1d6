#!/usr/bin/env bats
# Optimisation: known optima, constraints, failures on the way, and resuming.
# shellcheck disable=SC2154 # bats sets stderr
load common

# The mean of u is a, and its amplitude is b / sqrt(1 + 4 pi^2).
ode() {
    printf '%s\n' '[flow]' 'equations = ode' 'rate = a + b*cos(2*pi*t) - u' '[time]' 'frequency = 1' 'harmonics = 1' \
        '[design a]' 'type = number' 'values = 1' '[design b]' 'type = number' 'values = 2' '[optimize]' 'tolerance = 1e-12' "$@" >case.ini
    tsassemble -q case.ini | tssolve -q -o flow.nc
}

# The floor of a slab that conducts heat.
slab() {
    box box.msh -order 2 -setnumber nx 4
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[space]' 'order = 2' \
        '[boundary left]' 'type = periodic' 'partner = right' '[boundary top]' 'type = dirichlet' 'value = 1' \
        '[boundary bottom]' 'type = dirichlet' '[design bumps]' 'type = hicks-henne' 'boundary = bottom' 'count = 3' >case.ini
    solve box.msh case.ini "$@"
}

# best COLUMN [DATASET]
best() {
    post optimization -i "${2:-best.nc}" | awk -F '\t' -v name="$1" 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k } $at["best"] == 1 { print $at[name] }'
}

@test "equalities, inequalities and bounds give the known optima" {
    local circle='mean(u)^2 + (1 + 4*pi^2)*amplitude(u,1)^2'
    ode 'maximize = mean(u) + b' "constraints = $circle = initial"
    tsadjoint optimize -q -i flow.nc -o best.nc
    near "$(best a)" 'sqrt(2.5)' 1e-4
    near "$(best b)" 'sqrt(2.5)' 1e-4
    tsadjoint optimize -q -s "optimize.constraints=$circle <= 0.8*initial, mean(u) >= -5" -s design.b.upper=2 -s design.a.upper=1 -i flow.nc -o best.nc
    near "$(best a)" 1 1e-9
    near "$(best b)" 'sqrt(3)' 1e-4
    near "$(post spectrum u -i best.nc | awk 'END { print $3 }')" 'sqrt(3 / (1 + 4*pi^2))' 1e-4
    run --separate-stderr tsassemble case.ini -i best.nc -o again.nc
    [[ $stderr == *'b was optimised to 1.73'* ]]
}

@test "an inverse design recovers a known shape, which later cases keep" {
    local heated=(-s boundary.bottom.type=neumann -s boundary.bottom.value=1) objective
    slab "${heated[@]}" -s design.bumps.values=0.05,-0.04,0.08
    mv flow.nc target.nc
    objective=$(post spectrum u@0.{2,4,6,8},0 -i target.nc | awk -F '\t' 'NR > 1 { printf "+ (mean(%s) - %s)^2", $1, $3 }')
    solve box.msh case.ini "${heated[@]}" -s "optimize.minimize=$objective" -s optimize.tolerance=1e-13
    tsadjoint optimize -q -i flow.nc -o best.nc
    near "$(best bumps.1)" 0.05 1e-5
    near "$(best bumps.2)" -0.04 1e-5
    near "$(best bumps.3)" 0.08 1e-5
    post plot optimization -i best.nc -o history.svg
    post plot shape bottom -i best.nc -o shape.svg
    grep -q baseline shape.svg
    post shape bottom -i best.nc >best.tsv
    tsassemble -q case.ini -s space.order=3 -i best.nc | post shape bottom | cmp - best.tsv
    post case -i best.nc >best.ini
    mesh2hdg -q box.msh | tsassemble -q best.ini | post shape bottom | cmp - best.tsv
    tsassemble -q case.ini -s design.bumps.values=0 -i best.nc | post shape bottom | awk 'NR > 1 && $2 != 0 { exit 1 }'
    refuses 1 'shaped by another \[design bumps\]; rename' tsassemble case.ini -s design.bumps.count=4 -i best.nc
    refuses 1 'changes the shape' tsadjoint solve 'mean(flux:top)' -s design.bumps.count=3 -s design.bumps.boundary=top -i best.nc
}

@test "it steps back from a folded mesh and from a flow that has no solution" {
    slab -s 'optimize.maximize=area(bottom)' -s optimize.evaluations=15
    tsadjoint optimize -s 'optimize.constraints=quality() >= -100' -i flow.nc -o best.nc 2>log
    grep -q 'the mesh folds.*stepping back' log
    near "$(best 'area(bottom)')" 0.3 0.2
    tsadjoint optimize -s optimize.evaluations=40 -i flow.nc -o best.nc 2>log
    grep -q 'held back where it flattens an element' log
    near "$(best 'quality()')" 0.1 0.02
    printf '%s\n' '[flow]' 'equations = ode' 'rate = a - u^2' '[initial]' 'u = 1' '[design a]' 'type = number' 'values = 1' \
        '[optimize]' 'minimize = (mean(u) - 0.1)^2' 'tolerance = 1e-10' >root.ini
    tsassemble -q root.ini | tssolve -q | tsadjoint optimize -o best.nc 2>log
    grep -q 'does not converge.*stepping back' log
    near "$(best a)" 0.01 1e-5
}

# bats test_tags=long
@test "a resumed optimisation takes the steps of one that was never stopped" {
    ode 'minimize = 100*(b - mean(u)^2)^2 + (mean(u) + 1)^2'
    tsadjoint optimize -q -i flow.nc -o whole.nc
    near "$(best a whole.nc)" -1 1e-4
    tsadjoint optimize -q -s optimize.evaluations=9 -i flow.nc | tsadjoint optimize -q -s optimize.evaluations=100 -o best.nc
    paste <(post optimization -i whole.nc) <(post optimization -i best.nc) | awk 'NR > 1 && NR < 25 && ($5 - $11)^2 > 1e-8 { bad = 1 } END { exit bad || NR < 25 }'
    near "$(best a)" -1 1e-4
}

# bats test_tags=long
@test "a signal keeps the best design, and never replaces a finished one" {
    box box.msh -order 2 -setnumber nx 8 -setnumber ny 4
    solve box.msh "$DATA/plate.ini" -s design.bumps.type=hicks-henne -s design.bumps.boundary=bottom -s design.bumps.count=6 \
        -s 'optimize.minimize=mean(cd) + mean(cl)^2' -s optimize.tolerance=1e-14
    cp flow.nc best.nc
    tsadjoint optimize -q --checkpoint latest.nc -i flow.nc -o best.nc 2>log &
    await test -e latest.nc
    kill -TERM $!
    wait $! || [ $? -eq 3 ]
    grep -q 'interrupted; the best design so far is in best.nc.unconverged' log
    cmp flow.nc best.nc
    [[ $(post info -i latest.nc) == *'unfinished: tsadjoint optimize resumes it'* ]]
    tsadjoint optimize -q -s optimize.evaluations=4 -i best.nc.unconverged -o best.nc
    [ "$(post optimization -i best.nc | wc -l)" -ge 5 ]
}

@test "a problem that is ill posed is refused, and one that cannot be met says so" {
    ode
    refuses 1 'no objective' tsadjoint optimize -i flow.nc
    refuses 1 'no objective' tsadjoint evaluate -i flow.nc
    ode 'minimize = mean(u)^2'
    refuses 1 'needs =, <= or >=' tsadjoint optimize -s 'optimize.constraints=mean(u)' -i flow.nc
    refuses 1 'move other terms to the left' tsadjoint optimize -s 'optimize.constraints=mean(u) = b' -i flow.nc
    refuses 1 '3 equalities for 2 variables' tsadjoint optimize -s 'optimize.constraints=a = 1, b = 1, mean(u) = 1' -i flow.nc
    refuses 1 'a starts at 1, outside its bounds' tsadjoint optimize -s design.a.lower=2 -i flow.nc
    refuses 3 "meets 'mean\(u\) >= 5', and the nearest has 3" \
        tsadjoint optimize -q -s 'optimize.constraints=mean(u) >= 5' -s design.a.upper=3 -i flow.nc -o best.nc
    refuses 1 'has not been optimised' post optimization -i flow.nc
    refuses 1 'part constraints with commas' tsadjoint optimize -s 'optimize.constraints=1 <= mean(u) <= 2' -i flow.nc
    refuses 2 'put -- before it' tsadjoint solve '-mean(u)' -i flow.nc
    tsassemble -q case.ini -s design.f.type=number -s design.f.values=1 -s time.frequency=f -s 'flow.rate=a + b*cos(2*pi*f*t) - u' | tssolve -q -o flow.nc
    refuses 1 'as in amplitude\(cl, f\)' tsadjoint optimize -s 'optimize.minimize=amplitude(u,1)' -i flow.nc
}

@test "neither uneven scales nor a repeated equality stop it short" {
    ode 'minimize = (mean(u) - 500)^2 + (b - 300)^2'
    tsassemble -q case.ini -s design.a.values=0.01 -s design.b.values=100 -s optimize.tolerance= | tssolve -q | tsadjoint optimize -q -o best.nc
    near "$(best a)" 500 0.1
    near "$(best b)" 300 0.1
    tsadjoint optimize -s 'optimize.constraints=mean(u) = 2, 3*a = 6' -i flow.nc -o best.nc 2>log
    grep -q "'3\*a = 6' changes only with the equalities before it" log
    near "$(best a)" 2 1e-6
    near "$(best b)" 300 1e-3
}

# A slab whose floor is raised until the heat flow, 1 / (1 - the rise), is 1.25.
@test "a stored dataset of format 6 still opens, with its shape, history and adjoint" {
    ncgen -4 -o best.nc "$DATA/format-6-design.cdl"
    near "$(best floor.1)" 0.2 1e-6
    near "$(post gradient -i best.nc | awk 'END { print $2 }')" 1.5625 1e-5
    near "$(post sensitivity bottom -i best.nc | awk 'END { print $6 }')" 1.5625 1e-5
    near "$(post shape bottom -i best.nc | awk 'END { print $2 }')" 0.2 1e-6
    post vtk -i best.nc | grep -q adjoint_u
    tsadjoint optimize -q -i best.nc -o again.nc
    near "$(best floor.1 again.nc)" 0.2 1e-6
}
