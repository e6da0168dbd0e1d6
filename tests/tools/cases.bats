#!/usr/bin/env bats
# Case files as users write them, and the first state that tsassemble makes.
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    box box.msh
    mesh2hdg -q box.msh -o mesh.nc
    solve box.msh "$DATA/plate.ini"
}

assemble() {
    tsassemble -q -i "$BATS_FILE_TMPDIR/mesh.nc" "$@"
}

# The case gives the same first lift harmonic as plate.ini.
is_same() {
    assemble "$@" | tssolve -q -o flow.nc
    near "$(amplitude cl 1)" "$(cd "$BATS_FILE_TMPDIR" && amplitude cl 1)" 1e-8
}

# refuses_edit SED PATTERN: plate.ini, so edited, is refused.
refuses_edit() {
    sed "$1" "$DATA/plate.ini" >case.ini
    refuses 1 "$2" assemble case.ini
}

last_step() {
    post history -i "$1" | awk 'END { print $1 }'
}

@test "byte-order marks, stray bytes in comments, line ends, indentation, quotes and letter case change nothing; UTF-16 is refused" {
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' "$DATA/plate.ini"; } >case.ini
    is_same case.ini
    iconv -t UTF-16 "$DATA/plate.ini" >wide.ini
    refuses 1 'convert it with iconv -f UTF-16 -t UTF-8' assemble wide.ini
    iconv -f UTF-16 -t UTF-8 wide.ini >case.ini
    is_same case.ini
    { printf '; caf\xe9 %05000d\n' 0 && sed 's/^/\t /; s/ = \(.*\)/\t=  "\1"  # note/; s/0\.3/3.0D-1/' "$DATA/plate.ini" | tr '[:lower:]' '[:upper:]'; } >case.ini
    is_same case.ini
    sed "s/^reynolds = 50/&$(printf ' + 0%.0s' {1..500})/" "$DATA/plate.ini" >case.ini
    is_same case.ini
}

@test "-s sets, adds and removes keys" {
    sed 's/mach = .*/mach = 0.5\nprandtl = 3/; /harmonics/d' "$DATA/plate.ini" >case.ini
    is_same case.ini -s flow.mach=0.3 -s time.harmonics=2 -s flow.prandtl= -s 'boundary.right.pressure=1/(1.4*0.09)'
    refuses 1 "-s flow.mahc=1: unknown key 'mahc'; did you mean 'mach'" assemble case.ini -s flow.mahc=1
    refuses 2 'section.key=value' assemble case.ini -s mach=1
}

@test "--amend does so from files, in turn and before -s" {
    sed 's/mach = .*/mach = 0.5\nprandtl = 3/; /harmonics/d' "$DATA/plate.ini" >case.ini
    printf '[flow]\nmach = 0.4\nprandtl =\nreynolds = 7\n[time]\nharmonics = 2\n' >first.ini
    printf '[flow]\nmach = 0.3\n' >second.ini
    is_same case.ini -s flow.reynolds=50 --amend first.ini --amend second.ini
    printf '[flow]\n\nmahc = 1\n' >wrong.ini
    refuses 1 "wrong.ini:3: unknown key 'mahc'" assemble case.ini --amend wrong.ini
    : >empty.ini
    tsassemble "$DATA/plate.ini" --amend empty.ini -i "$BATS_FILE_TMPDIR/mesh.nc" -o system.nc 2>note
    grep -q 'empty.ini is empty' note
    refuses 1 'cannot open none.ini' assemble case.ini --amend none.ini
    run ! assemble "$DATA/plate.ini" --amend second.ini -o second.ini
    grep -q mach second.ini
}

@test "the steady start of a periodic flow sees the mean of its boundary values" {
    assemble "$DATA/plate.ini" -s boundary.bottom.type=slip -s motion.bottom.heave= -s motion.bottom.pitch= \
        -s 'boundary.left.velocity=1 + 0.1*cos(pi*t), 0' | tssolve -q -o flow.nc
    post history -i flow.nc | awk 'NR == 2 { exit !($3 == 0 && $4 < 1e-13) }'
}

@test "SI and free-stream units give the same coefficients" {
    speed='(0.3*sqrt(1.4*1e5/1.2))'
    is_same "$DATA/plate.ini" -s flow.mach= -s initial.density=1.2 -s initial.pressure=1e5 -s "initial.velocity=$speed, 0" \
        -s "time.frequency=$speed/2" -s "motion.bottom.heave=0.01*cos(pi*$speed*t)" -s "motion.bottom.pitch=2*sin(pi*$speed*t)"
    near "$(amplitude fy 1)" "$(amplitude cl 1) * 0.7 * 1e5 * 0.09" 1e-6
}

@test "mistakes are refused with their line" {
    refuses_edit 's/0\.3/0,3/' 'case.ini:4: mach: .*decimals take a point'
    refuses_edit 's/^mach.*/&\nMACH = 1/' "case.ini:5: 'MACH' is given twice, also at case.ini:4"
    refuses_edit 's/^reynolds/reynold/' "case.ini:5: unknown key 'reynold'; did you mean 'reynolds'"
    refuses_edit 's/^.space./[spase]\n&/' "case.ini:6: unknown section 'spase'; did you mean 'space'"
    refuses_edit 's/boundary top/boundary tpo/' "case.ini:19: unknown boundary 'tpo'; did you mean 'top'"
    refuses_edit 's/= wall/= wal/' "case.ini:16: unknown boundary type 'wal'; did you mean 'wall'"
    refuses_edit 's/= wall/&\npressure = 1/' "case.ini:17: a boundary of type wall takes no 'pressure'"
    refuses_edit '/boundary right/,+1d' "boundary 'right' has no condition"
    refuses_edit 's/^order = 2/order = 7/' 'case.ini:7: order must be from 1 to 6'
    refuses_edit 's/^order = 2/order 2/' "case.ini:7: expected 'key = value'"
    refuses_edit 's/^harmonics = 2/harmonics = 1e9/' 'case.ini:10: harmonics must be from 0 to 200'
    refuses_edit '/^reynolds/d' "needs 'reynolds'"
    refuses_edit '/^pivot/d' 'case.ini:11: pitch needs a pivot'
    refuses_edit 's/cos(pi/cos(omega/' 'case.ini:12: heave: cannot read .*omega'
    refuses_edit 's/= outlet/&\npressure = y - 0.5/' 'case.ini:23: pressure: it must be above zero, and is -.* at \('
    refuses_edit 's/0\.01\*/2*/' 'case.ini:11: at t = 0: the motion folds the mesh: element'
}

@test "forcing that the instants cannot follow is never silent" {
    refuses_edit 's/^harmonics = 2/harmonics = 0/' 'case.ini:12: heave: it varies at frequency 0.5, but the case is steady'
    refuses_edit 's/sin(pi/sin(1.3*pi/' 'case.ini:13: pitch: it varies at frequency 0.65, and does not repeat'
    refuses_edit 's/sin(pi/sin(5*pi/' 'case.ini:13: pitch: it varies at frequency 2.5, which the case lacks'
    tsassemble "$DATA/plate.ini" -i "$BATS_FILE_TMPDIR/mesh.nc" -s 'boundary.left.velocity=1 + 0.1*sin(pi*t) + 0.001*y*sin(3*pi*t), 0' \
        2>&1 >system.nc | grep -q 'warning: .*velocity: it varies at frequency 1.5'
}

@test "forcing in a small patch is seen, and so are waves that fit the mesh and the period" {
    box box.msh -setnumber nx 100 -setnumber ny 1
    mesh2hdg -q box.msh -o mesh.nc
    refuses 1 'varies at frequency 1, but the case is steady' tsassemble "$DATA/poisson.ini" -i mesh.nc \
        -s 'boundary.bottom.value=abs(x - 0.5) < 0.01 ? sin(2*pi*t) : 0'
    quiet=(-s flow.source= --set=boundary.{left,right,top,bottom}.value=0 -s space.order=6)
    box box.msh -setnumber nx 4 -setnumber ny 2 -setnumber shape 2
    solve box.msh "$DATA/poisson.ini" "${quiet[@]}" -s 'boundary.left.value=sin(2*pi*y)'
    near "$(amplitude u@0,0.25)" 1 1e-3
    solve box.msh "$DATA/poisson.ini" "${quiet[@]}" -s 'boundary.left.value=sin(12*pi*t)' -s time.frequency=1 -s time.harmonics=6
    near "$(amplitude u@0,0.75 6)" 1 1e-3
}

@test "boundary values in the wrong units get a warning" {
    mesh=$BATS_FILE_TMPDIR/mesh.nc
    run tsassemble "$DATA/plate.ini" -i "$mesh" -o system.nc -s boundary.bottom.temperature=300
    [[ $output == *"warning: "*"temperature: it is 300 times the free stream's 1; check its units"* ]]
    run tsassemble "$DATA/plate.ini" -i "$mesh" -o system.nc
    [[ $output != *warning* ]]
}

@test "a new case replaces the first state of an unsolved system" {
    assemble "$DATA/plate.ini" | tsassemble -q "$DATA/plate.ini" -s initial.velocity=0.5,0 -o system.nc
    run tssolve -q --steps 0 -i system.nc -o flow.nc
    near "$(post spectrum -q --force velocity_x@0.5,0.5 -i flow.nc | awk 'NR == 2 { print $3 }')" 0.5 1e-12
}

# bats test_tags=long
@test "a solution restarts itself, and starts other orders, harmonics and Mach numbers" {
    tsassemble -q "$DATA/plate.ini" -i "$BATS_FILE_TMPDIR/flow.nc" | tssolve -q -o flow.nc
    [ "$(last_step flow.nc)" -eq 0 ]
    for change in space.order=1 space.order=4 time.harmonics=1 time.harmonics=5 flow.mach=0.35; do
        assemble "$DATA/plate.ini" -s $change | tssolve -q -o flow.nc
        cold=$(amplitude cl 1)
        tsassemble -q "$DATA/plate.ini" -s $change -i "$BATS_FILE_TMPDIR/flow.nc" | tssolve -q -o warm.nc
        (($(last_step warm.nc) < $(last_step flow.nc)))
        mv warm.nc flow.nc
        near "$(amplitude cl 1)" "$cold" 1e-7
    done
}

@test "the stored matrix gives the first step" {
    assemble "$DATA/poisson.ini" --matrix -o system.nc
    tssolve -q --steps 1 -i system.nc -o flow.nc
    near "$(relative_error)" 0 1e-12
    ncdump -p 17,17 system.nc | sed '/^ matrix_rhs =/,/;/s/-\?[0-9][-0-9.e]*/0/g' | ncgen -4 -o changed.nc
    refuses 3 'not converged in the 1 steps' tssolve -q --steps 1 -i changed.nc -o other.nc
    is_same "$DATA/plate.ini" --matrix
}
