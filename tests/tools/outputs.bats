#!/usr/bin/env bats
# What an output or a checkpoint may replace, and what is left when the writing fails.
# shellcheck disable=SC2016 # the inner shell expands them
load common

setup_file() {
    mkdir "$BATS_FILE_TMPDIR/good" && cd "$BATS_FILE_TMPDIR/good" || return
    box box.msh
    cp "$DATA/poisson.ini" case.ini
    printf '%s\n' '[flow]' 'equations = ode' 'rate = cos(2*pi*t) + b - u - u^3' '[time]' 'frequency = 1' 'harmonics = 2' \
        '[design b]' 'type = number' 'values = 0.5' '[optimize]' 'minimize = (mean(u) - 1)^2' >ode.ini
    mesh2hdg -q box.msh -o mesh.nc
    tsassemble -q case.ini -i mesh.nc | tssolve -q -j 1 -o field.nc
    tsassemble -q ode.ini -o system.nc
    tssolve -q -j 1 -i system.nc -o flow.nc
    post spectrum u -i flow.nc -o spectrum.tsv
    post plot series u -i flow.nc -o series.png
    echo 'A note of mine.' >notes.txt
    echo 'netcdf other { dimensions: n = 1 ; }' | ncgen -4 -o other.nc
    export GOOD=$PWD
}

# keeps PATTERN COMMAND...: a usage error, which leaves every one of the good files as it was.
keeps() {
    refuses 2 "$@" || return
    for file in "$GOOD"/*; do cmp "$file" "${file##*/}" || return; done
}

is_converged() {
    post info -q -i "$1" | grep '^status *converged' >/dev/null
}

@test "no tool replaces a file of another kind, or a converged solution by something less" {
    cp "$GOOD"/* .
    keeps 'flow.nc is a converged solution, and a system would' tsassemble ode.ini -o flow.nc
    keeps 'mesh.nc is a mesh, and a system would' tsassemble ode.ini -o mesh.nc
    keeps 'case.ini is a case file, and a table would' tsassemble --keys -o case.ini
    keeps 'flow.nc is a converged solution, and a mesh would' mesh2hdg box.msh -o flow.nc
    keeps 'mesh.nc is a mesh, and a solution would' tssolve -i system.nc -o mesh.nc
    keeps 'other.nc is a netCDF file of another kind' tssolve -i system.nc -o other.nc
    keeps 'box.msh is a file of another kind' tssolve -i system.nc -o box.msh
    keeps 'flow.nc is a converged solution' tssolve --estimate 2 -i system.nc -o flow.nc
    keeps 'field.nc is a converged solution' freqadapt refine -i flow.nc -o field.nc
    keeps 'notes.txt is a file of another kind' freqadapt times 1 -o notes.txt
    keeps 'system.nc is a system' freqadapt indicate -i flow.nc -o system.nc
    keeps 'spectrum.tsv is a table' tsadjoint solve 'mean(u)' -i flow.nc -o spectrum.tsv
    keeps 'field.nc is a converged solution' tsadjoint check 'mean(u)' -i flow.nc -o field.nc
    keeps 'series.png is a picture' tsadjoint evaluate -i flow.nc -o series.png
    keeps 'mesh.nc is a mesh' tsadjoint optimize -i flow.nc -o mesh.nc
    keeps 'mesh.nc is a mesh, and a fluid table would' lutgen build MM --temperature 520:540 --density 10:20 -o mesh.nc
    keeps 'ode.ini is a case file' lutgen query MM -i spectrum.tsv -o ode.ini
    keeps 'ode.ini is a case file' post spectrum u -i flow.nc -o ode.ini
    keeps 'spectrum.tsv is a table' post case -i flow.nc -o spectrum.tsv
    keeps 'mesh.nc is a mesh' post info -i flow.nc -o mesh.nc
    ln -s flow.nc link.png
    keeps 'link.png is a converged solution' post plot history -i field.nc -o link.png
    ln -s mesh.nc view_0000.vtu
    keeps 'view_0000.vtu is a mesh' post vtk -i field.nc -o view.pvd
    keeps 'flow.nc is a file of another kind' sweep-case ode.ini --vary design.b.values=1 u -o flow.nc
    keeps 'notes.txt is a file of another kind' sweep-case ode.ini --vary design.b.values=1 u -o notes.txt
    run -2 adapt-frequencies u -i system.nc -o mesh.nc
    ln -s mesh.nc 2.nc
    keeps '2.nc is no solution' adapt-frequencies u -i system.nc -o new.nc --keep .
}

@test "no output or checkpoint replaces an input, or a checkpoint a result" {
    cp "$GOOD"/* .
    keeps 'also the input' tsassemble ode.ini -i system.nc -o ./system.nc
    keeps 'also the input' tsassemble ode.ini -s flow.equations=euler -s flow.rate= -i mesh.nc -o mesh.nc
    keeps 'also the input' bash -c 'freqadapt refine -o flow.nc <flow.nc'
    keeps 'also an input' sweep-case ode.ini --amend case.ini --vary design.b.values=1 u -o case.ini
    keeps 'checkpoint system.nc is also the input' tssolve -i system.nc --checkpoint system.nc -o new.nc
    keeps 'checkpoint flow.nc is also the input' tsadjoint optimize -i flow.nc --checkpoint flow.nc -o new.nc
    keeps 'mesh.nc is a mesh, and a checkpoint would' tssolve -i system.nc --checkpoint mesh.nc -o new.nc
    keeps 'flow.nc is a converged solution' tssolve --steps 1 -i system.nc --checkpoint flow.nc -o new.nc
    keeps 'flow.nc is a converged solution' tssolve --steps 1 -i system.nc --checkpoint flow.nc -o flow.nc
    run -3 tssolve -q --tolerance 1e-30 -i flow.nc --checkpoint flow.nc -o flow.nc
    cmp flow.nc "$GOOD/flow.nc"
    echo mine >input.nc
    sweep-case -q ode.ini --vary design.b.values=1 u --folder . </dev/null >table.tsv
    [ "$(<input.nc)" = mine ]
}

@test "every command can be run again, and a file can be solved in place" {
    cp "$GOOD"/* .
    for _ in first again; do
        mesh2hdg -q box.msh -o mesh.nc
        tsassemble -q ode.ini -o system.nc
        tssolve -q -j 1 -i system.nc --checkpoint latest.nc -o flow.nc
        tssolve -q -j 1 -i latest.nc --checkpoint latest.nc -o flow.nc
        tsadjoint optimize -q -j 1 -i flow.nc --checkpoint designs.nc -o best.nc
        tsadjoint solve -q -j 1 'mean(u)' -i flow.nc -o flow.nc
        post info -i flow.nc -o info
        post case -i flow.nc -o posed
        post gradient -i flow.nc -o table
        post plot series u -i flow.nc -o series.svg
        post vtk -i field.nc -o field.pvd
        sweep-case -q ode.ini --vary design.b.values=1 u -o swept </dev/null
    done
    cp latest.nc result.nc
    refuses 2 'result.nc is a converged solution' tssolve -i system.nc --checkpoint result.nc -o flow.nc
    run -3 tssolve -q --steps 1 -i system.nc --checkpoint system.nc -o system.nc
    tssolve -q -i system.nc --checkpoint system.nc -o system.nc
    is_converged system.nc
    head -c 3000 "$GOOD/flow.nc" >cut.nc
    tssolve -q -i "$GOOD/system.nc" -o cut.nc
    is_converged cut.nc
}

@test "a full disk leaves the earlier picture, table or series whole" {
    cp "$GOOD"/* .
    full() { bash -c 'ulimit -f "$0"; "$@"' "$@"; }
    post plot series u -i flow.nc -o series.svg
    cksum series.* >sums
    for picture in series.*; do
        refuses 1 "cannot write $picture: File too large" full 8 post plot series u -i flow.nc -o "$picture"
    done
    run ! full 8 "$ROOT/scripts/recipes/write" series.svg gnuplot -d -e 'set terminal svg; set samples 9000; plot sin(x)'
    cksum series.* | cmp - sums
}

@test "a series for ParaView is replaced whole or not at all" {
    tsassemble -q "$DATA/plate.ini" -i "$GOOD/mesh.nc" -o system.nc
    post vtk --samples 3 -i system.nc -o flow.pvd
    cksum flow* >sums
    for signal in TERM KILL; do
        post vtk -j 1 --samples 3000 -i system.nc -o flow.pvd 3>&- &
        has_written() { (($(find . -name '.tshdg-*' -size +0 | wc -l) > 3)); }
        await has_written
        kill -s $signal $!
        wait $! && return 1
        cksum flow* | cmp - sums
        [ $signal = KILL ] || [ -z "$(find . -name '.tshdg-*')" ]
    done
    rm .tshdg-*
    (ulimit -n 30 && post vtk -j 1 --samples 40 -i system.nc -o flow.pvd)
    [ "$(grep -c '<DataSet' flow.pvd) $(grep -l '</VTKFile>' flow_*.vtu | wc -l)" = '40 40' ]
}

@test "a dataset needs no locks, and may be rewritten as netCDF-4 classic" {
    cp "$GOOD"/* .
    expected=$(post error -i field.nc)
    [ "$(flock field.nc post error -i field.nc)" = "$expected" ]
    printf '%s\n' '#include <errno.h>' 'int flock(int file, int operation) { errno = ENOLCK; return -1; }' | cc -shared -fPIC -x c - -o no-locks.so
    ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=$PWD/no-locks.so tssolve -q -i system.nc -o flow.nc
    is_converged flow.nc
    ncdump -p 9,17 field.nc | sed -E 's/^\tint64 /\tint /; s/( [0-9]{10,})([, ])/\1.\2/g' >classic.cdl
    ncgen -k nc7 -o classic.nc classic.cdl
    [ "$(post error -i classic.nc)" = "$expected" ]
    ncgen -k nc3 -o old.nc classic.cdl
    refuses 1 'old.nc: this is netCDF-3.*nccopy -k nc4' post error -i old.nc
    nccopy -k nc4 old.nc back.nc
    [ "$(post error -i back.nc)" = "$expected" ]
}
