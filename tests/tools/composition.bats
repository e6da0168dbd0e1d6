#!/usr/bin/env bats
# The make rules, sweeps, and copies of the shipped cases.
# shellcheck disable=SC2016 # some names hold a $ on purpose
load common

# du/dt = a (cos(2 pi t) + b - u) has the mean b, and the amplitude a / sqrt(a^2 + 4 pi^2).
ode() {
    printf '%s\n' '[flow]' 'equations = ode' 'rate = a*(cos(2*pi*t) + b - u)' '[time]' 'frequency = 1' 'harmonics = 1' \
        '[design a]' 'type = number' 'values = 1' '[design b]' 'type = number' 'values = 0' >case.ini
}

# cell ROW COLUMN, of table.tsv.
cell() {
    awk -F '\t' -v row="$1" -v column="$2" 'NR == row + 1 { print $column }' table.tsv
}

plate() {
    box box.msh "$@"
    mesh2hdg -q box.msh -o mesh.nc
    cp "$DATA/plate.ini" case.ini
}

@test "a copied case runs under make -j, and then follows its files and variables" {
    copy-case -q gaussian "it's a copy"
    cd "it's a copy"
    make -s -j 8 all series.tsv spectrum.png history.tsv 2>/dev/null
    near "$(awk 'END { print $2 / $3 }' error.tsv)" 1.6e-3 1.6e-4
    make -q
    cp -p flow.nc before.nc
    make -s QUANTITIES=u@0.1,0.1 spectrum.tsv
    grep -q '^u@0.1,0.1' spectrum.tsv
    [ ! flow.nc -nt before.nc ]
    make -s SET=time.harmonics=1 flow.nc 2>/dev/null
    post case -i flow.nc | grep -q 'harmonics = 1'
    rm before.nc
    make -s clean
    [ "$(find . -mindepth 1 | sort | xargs)" = './Makefile ./case.ini ./square.geo' ]
}

# The least of (b - 1)^2 + (amplitude - b)^2 + 1 is at b = (1 + amplitude) / 2.
@test "a study makes its variants side by side, compares them, and lets one judge another's design" {
    ode
    sed -i 's/= a\*/= 2*pi*/; /design a/,+2d' case.ini
    printf '[optimize]\nminimize = (mean(u) - 1)^2 + (amplitude(u,1) - mean(u))^2 + 1\n' >>case.ini
    printf '[flow]\nrate = 2*pi*(3*cos(2*pi*t) + b - u)\n' >loud.ini
    printf '%s\n' 'VARIANTS = plain-more loud plain' 'more.SET = time.harmonics=2' 'more.START = plain/flow.nc' 'loud.JUDGE = plain' 'plain.SET =' \
        'QUANTITIES = u' 'FINER = -s time.harmonics=3' "include $(copy-case --rules)" >Makefile
    make -s -j 4 comparison.png signals.png gains.tsv searches.png >log 2>&1
    cp comparison.tsv table.tsv
    [ "$(cell 1 1) $(cell 1 5)" = 'plain-more 2' ]
    near "$(cell 2 8)" '3 / sqrt(2)' 1e-7
    near "$(cell 2 11)" 2 1e-7
    cp gains.tsv table.tsv
    near "$(cell 2 3)" '1 + (3 / sqrt(2) - 1)^2 / 2' 1e-6
    near "$(cell 2 7)" '1 - (1 + (1.5 / sqrt(2) - 0.5)^2 + (0.5 + 0.5 / sqrt(2))^2) / 2.5' 1e-4
    cp -p loud/flow.nc before.nc
    make -s gains.tsv
    [ ! loud/flow.nc -nt before.nc ]
    make -s WITH=more plain/flow.nc more.START= 2>log
    post case -i plain/flow.nc | grep -q 'harmonics = 2'
    refuses 2 'WITH = mroe changes nothing' make -s WITH=mroe
    refuses 2 'the word lout changes nothing' make -s VARIANTS='plain lout'
    run ! make -s loud/gain.tsv loud.JUDGE=none
    [[ $output == *'JUDGE = none for loud'* ]]
    run ! timeout 60 make -s loud/flow.nc loud.START=plain-more/flow.nc more.START=loud/flow.nc
    [[ $output == *'needed to make itself'* ]]
    timeout 60 make -s -j 4 loud/gain.tsv plain-more/flow.nc loud.JUDGE=plain-more more.START=loud/flow.nc 2>log
    echo mine >loud/notes
    make -s clean
    [ "$(echo loud/* plain* ./*.png ./*.tsv)" = 'loud/notes plain* ./*.png ./table.tsv' ]
}

@test "every shipped case is listed, and its copy has all that its rules need" {
    [ "$(copy-case | awk 'NF > 3 { print $1 }')" = "$(LC_ALL=C ls "$ROOT/cases")" ]
    for name in $(copy-case | awk '{ print $1 }'); do
        copy-case -q "$name"
        make -n -C "$name" >/dev/null
        run -1 grep -r -F ../ "$name"
    done
    refuses 1 'ode exists, and is left as it is' copy-case ode
    refuses 1 "there is no case 'wing'; choose from .*heave-pitch" copy-case wing
}

@test "a Makefile of three lines takes a user's own mesh, and names stay text" {
    name='-my "wing"|; `touch hit` $(touch hit): it'\''s'
    box box.su2
    sed 's/= bottom/= the $(touch hit) `floor`/' box.su2 >"./$name.su2"
    rm box.su2
    sed 's/ bottom]/ the $(touch hit) `floor`]/' "$DATA/plate.ini" >case.ini
    printf '%s\n' 'BOUNDARY = the $$(touch hit) `floor`' 'RESULTS = surface.tsv loop.png' 'include $(shell copy-case --rules)' >Makefile
    make -s -j 2 2>/dev/null
    [[ -s surface.tsv && -s loop.png ]]
    make -q
    make -s clean
    [[ -s $name.su2 && ! -e mesh.nc && ! -e hit ]]
}

@test "the rules write over no geometry or mesh of the user's, and follow the one that is named" {
    box mesh.msh
    cp "$DATA/box.geo" mesh.geo
    cp "$ROOT/cases/naca64a010/naca64a010.dat" 'my wing.dat'
    cksum mesh.* >sums
    printf '%s\n' 'include $(shell copy-case --rules)' >Makefile
    elements() {
        make -s "$@" mesh.nc 2>/dev/null && post info -i mesh.nc | awk '$1 == "elements" { print $2 + 0 }'
    }
    airfoil="AIRFOIL=--around 12 --layers 5 'my wing.dat'"
    [ "$(elements "$airfoil")" -eq 60 ]
    make -q "$airfoil" mesh.nc
    touch 'my wing.dat'
    run -1 make -q "$airfoil" mesh.nc
    [ "$(elements 'GMSH_OPTIONS=-setnumber nx 1')" -eq 4 ]
    [ "$(elements MESH=mesh.msh)" -eq 12 ]
    make -s clean
    cksum mesh.* | cmp - sums
    echo 'MESH = mesh.msh' >>Makefile
    run -2 make mesh.nc
    [[ $output == *'above the include'* ]]
    sed -i 2d Makefile
    box other.su2
    run -2 make mesh.nc
    [[ $output == *'several files match'* ]]
}

@test "make goes on from a solve that was interrupted" {
    box box.su2 -setnumber nx 10 -setnumber ny 10
    cp "$DATA/plate.ini" case.ini
    printf '%s\n' 'MESH = box.su2   # with a comment' 'include $(shell copy-case --rules)' >Makefile
    setsid make -s flow.nc 2>/dev/null 3>&- &
    await test -e checkpoint.nc
    kill -- -$!
    wait $! || true
    [ ! -e flow.nc ]
    make -s spectrum.tsv 2>/dev/null
    [ "$(post info -i flow.nc | grep -c '^ *tssolve')" -eq 2 ]
}

@test "a sweep gives one table for every combination of several keys, and for a table of points" {
    ode
    sweep-case -q case.ini --vary design.a.values=1:3:1 --vary 'design.b.values=0.5,max(1,2)' u 'amplitude(u,1)' >table.tsv </dev/null
    [ "$(head -n 1 table.tsv)" = $'design.a.values\tdesign.b.values\tstatus\tu\tamplitude(u,1)\tsolution' ]
    [ "$(cut -f 1-3 table.tsv | sed 1d | xargs)" = "$(echo {1,2,3}' '{0.5,'max(1,2)'}' converged')" ]
    near "$(cell 3 4)" 0.5 1e-9
    near "$(cell 6 4)" 2 1e-9
    near "$(cell 6 5)" '3 / sqrt(9 + 4 * pi^2)' 1e-9
    post case -i "$(cell 6 6)" | grep -q 'values = 3'

    printf '\xef\xbb\xbfTwo points\r\ndesign.a.values;design.b.values\r\n1;0,25\r\n\r\n2;"-1"\r\n' >points.csv
    sweep-case -q case.ini --points points.csv u -o table.tsv </dev/null
    near "$(cell 1 4)" 0.25 1e-9
    near "$(cell 2 4)" -1 1e-9
    iconv -f UTF-8 -t UTF-16 points.csv >wide.csv
    refuses 1 'convert it with iconv -f UTF-16 -t UTF-8' sweep-case -q case.ini --points wide.csv u </dev/null
}

@test "a sweep starts warm, goes on past a failed point, and solves nothing twice" {
    plate
    sweep=(sweep-case case.ini -s time.harmonics=1 --vary 'flow.mach=0.3,-1,0.32' --parallel 1 cd -i mesh.nc -o table.tsv)
    run -3 "${sweep[@]}"
    [[ $output == *'2 of 3: flow.mach = -1: '*'it must be above zero'* ]]
    [ "$(cut -f 2 table.tsv | xargs)" = 'status converged failed converged' ]
    [ "$(cell 2 3)" = nan ]
    solve box.msh case.ini -s time.harmonics=1 -s flow.mach=0.32
    near "$(cell 3 3)" "$(amplitude cd)" 1e-8
    (($(post history -i "$(cell 3 4)" | wc -l) < $(post history -i flow.nc | wc -l)))

    touch -d 2000-01-01 sweep/*.nc
    run -3 "${sweep[@]}"
    [ -z "$(find sweep -name '*.nc' -mtime -1)" ]
    sed -i 's/reynolds = 50/reynolds = 25/' case.ini
    before=$(cell 1 3)
    run -3 "${sweep[@]}"
    near "$(cell 1 3)" "1.75 * $before" "0.35 * $before" # the friction rises as the viscosity, or as its root
}

@test "a sweep that is stopped, or short of steps, goes on from where it was" {
    plate -setnumber nx 8 -setnumber ny 8
    sweep=(sweep-case -q case.ini --vary 'flow.mach=0.3,0.4' -j 2 cd -i mesh.nc -o table.tsv)
    "${sweep[@]}" 2>log 3>&- &
    await compgen -G 'sweep/*.last.nc'
    refuses 1 'another sweep is at work' "${sweep[@]}"
    kill $!
    wait $! || grep -q interrupted log
    [ ! -e table.tsv ]
    "${sweep[@]}"
    [ "$(post info -i "$(cell 1 4)" | grep -c '^ *tssolve')" -eq 2 ]
    [ "$(find sweep -name '*.nc' | wc -l)" -eq 2 ]

    run -3 "${sweep[@]}" --folder short --steps 1
    [ "$(cell 1 2)" = unconverged ]
    for _ in 1 2 3 4 5 6 7; do
        run "${sweep[@]}" --folder short --steps 4
        ((status)) || break
    done
    [ "$(cell 1 2)" = converged ]
}

@test "a sweep and the make rules follow a fluid's own file" {
    plate
    cp "$DATA/van-der-waals.json" 'my gas.json'
    printf '%s\n' '[flow]' 'equations = euler' '[fluid]' 'model = helmholtz' 'substance = "my gas.json" ; cut' '[space]' 'order = 1' \
        '[initial]' 'pressure = 1e3' 'temperature = 300' 'velocity = 10, 0' >case.ini
    printf '[boundary %s]\ntype = farfield\n' left right top bottom >>case.ini
    printf '%s\n' 'VARY = initial.temperature=300,300' 'QUANTITIES = density@0.5,0.5' 'include $(shell copy-case --rules)' >Makefile
    ln -s table.tsv sweep.tsv
    for mass in 0.04 0.08; do
        sed -i "s/\"molar_mass\": [0-9.]*/\"molar_mass\": $mass/" 'my gas.json'
        make -s sweep.tsv flow.nc 2>/dev/null
        [ "$(wc -l <table.tsv)" -eq 2 ]
        near "$(cell 1 3)" "1e3 * $mass / 8.3145 / 300" 1e-5
        near "$(amplitude density@0.5,0.5)" "1e3 * $mass / 8.3145 / 300" 1e-5
    done
}

@test "each march of a sweep starts from the case's own first state" {
    ode
    sweep-case -q case.ini -s time.scheme=dirk33 -s time.steps=40 -s time.periods=1 --vary design.b.values=5,1 -j 1 u >table.tsv </dev/null
    near "$(post series u --time 0 -i "$(cell 2 4)" | awk 'END { print $2 }')" 0 1e-12
}

@test "a cold sweep finds both branches, though a warm one has been there" {
    printf '%s\n' '[flow]' 'equations = ode' 'rate = u - u^3' '[initial]' 'u = a' '[design a]' 'type = number' 'values = 1' >case.ini
    sweep-case -q case.ini --vary design.a.values=-2,2 -j 1 u >table.tsv </dev/null
    near "$(cell 2 3)" -1 1e-9
    sweep-case -q case.ini --vary design.a.values=-2,2 -j 1 --cold u >table.tsv </dev/null
    near "$(cell 2 3)" 1 1e-9
    sed -i '/^.design/,$d' case.ini
    sweep-case -q case.ini --vary initial.u=-2,2 -j 1 u >table.tsv </dev/null
    near "$(cell 2 3)" 1 1e-9
}

@test "a sweep repeats each point's warnings, also when it finds the point solved" {
    ode
    sed -i 's/+ b -/+ b*cos(5*t) -/' case.ini
    for _ in solved found; do
        sweep-case case.ini --vary design.b.values=0,1 u </dev/null >table.tsv 2>log
        [ "$(grep -c warning log)" -eq 1 ]
        grep -q '^sweep-case: warning: design.b.values = 1: .*0.795' log
    done
}

@test "SOLVE_OPTIONS=--force lets the rules and their sweep accept a wall layer that is too thick" {
    printf '%s\n' '[flow]' 'equations = navier-stokes' 'mach = 0.2' 'reynolds = 1e5' '[space]' 'order = 1' '[boundary airfoil]' 'type = wall' \
        '[boundary farfield]' 'type = farfield' >case.ini
    printf '%s\n' 'AIRFOIL = --around 12 --layers 6 0012' 'VARY = flow.alpha=0' 'include $(shell copy-case --rules)' >Makefile
    run -2 make -s -k flow.nc sweep.tsv
    [[ $output == *'flow.alpha = 0: '*'too thick'*'or give --force'* && ! -e flow.nc ]]
    [ "$(cut -f 2 sweep.tsv | xargs)" = 'status unconverged' ]
    run -0 make -s flow.nc sweep.tsv SOLVE_OPTIONS=--force
    [[ $output == *'sweep-case: warning: flow.alpha = 0: '*'too thick'* && -e flow.nc ]]
    [ "$(cut -f 2 sweep.tsv | xargs)" = 'status converged' ]
}

@test "a slip in a sweep is refused early" {
    plate
    refuses 1 "unknown key 'mahc'; did you mean 'mach'" sweep-case case.ini --vary flow.mahc=0.2,0.3 cl -i mesh.nc
    run -1 sweep-case -q case.ini --vary flow.mach=0.2:0.4:0.02 -j 1 lift -i mesh.nc
    [[ $output == *"unknown quantity 'lift'"*'correct that column'* && $(find sweep -name '*.nc' | wc -l) -eq 1 ]]
    refuses 2 "'mach' is no key" sweep-case case.ini --vary mach=0.2 cl -i mesh.nc
    refuses 2 'write a range as FROM:TO:STEP' sweep-case case.ini --vary flow.alpha=0:10 cl -i mesh.nc
    refuses 2 'more than 10000 values' sweep-case case.ini --vary flow.alpha=0:10:1e-9 cl -i mesh.nc
    refuses 2 'give --vary or --points' sweep-case case.ini cl -i mesh.nc
    refuses 2 'also an input' sweep-case case.ini --vary flow.mach=0.2 cl -i mesh.nc -o case.ini
}
