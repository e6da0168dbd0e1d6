#!/usr/bin/env bats
# What make install, make dist and make deb give. tests/distcheck also builds from a tarball and from a clone.
# shellcheck disable=SC2016 # a name holds a $ on purpose
load common

setup_file() {
    export STAGE=$BATS_FILE_TMPDIR/'it'\''s [a] $(here)'
    make -s -C "$ROOT" install DESTDIR="$STAGE" PREFIX=/opt/tshdg
}

# With nothing but the system and this folder on the PATH.
runs_from() {
    PATH=$1:/usr/bin:/bin
    copy-case -q pitch
    make -s -C pitch AIRFOIL='--around 12 --layers 5 0012' SET=space.order=1 VARIANTS='one two' {one,two}.SET=time.harmonics=1 \
        one/spectrum.tsv one/loop.png comparison.tsv signals.png
    [ "$(grep -c '^c[ld]' pitch/one/spectrum.tsv)" -eq 4 ]
    [ "$(cut -f 1,5 pitch/comparison.tsv | tail -n 1)" = $'two\t1' ]
    run -1 grep -r -I -F "$(cd "$ROOT" && pwd)" "$1/.." pitch
}

# completes WORD...: prints what may stand for the last word.
completes() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _tshdg "$1" "${*: -1}" "${*: -2:1}"
    echo "${COMPREPLY[*]}"
}

@test "the installed product runs from any prefix, and is removed whole" {
    cp -a "$STAGE" moved
    runs_from "$STAGE/opt/tshdg/bin"
    tsassemble -q "$ROOT/cases/ode/case.ini" | adapt-frequencies -q u -o flow.nc | grep -q '^60'
    cascade-geo --pitch 1 0012 | grep -q Periodic
    copy-case -q t106
    cmp t106/README.md "$STAGE/opt/tshdg/share/doc/tshdg/cases/t106/README.md"
    make -s -C "$ROOT" uninstall PREFIX="$PWD/moved/opt/tshdg"
    [ -z "$(find moved -not -type d)" ]
    mkdir -p cloned/share/tshdg && touch cloned/share/tshdg/Makefile
    run -2 make -s -C "$ROOT" install PREFIX="$PWD/cloned"
    [ -e cloned/share/tshdg/Makefile ]
}

@test "every command has a manual page with all its options" {
    command -v man || skip "man is not installed"
    for path in "$STAGE"/opt/tshdg/bin/*; do
        run -0 --separate-stderr man --warnings -l "$STAGE/opt/tshdg/share/man/man1/${path##*/}.1"
        [[ -z $stderr && $output == *SYNOPSIS*OPTIONS*EXAMPLE* ]]
        for option in $("$path" --help | grep -o -e '--[a-z-]*'); do [[ $output == *"$option"* ]]; done
    done
}

@test "bash completes commands, options, their values, keys, quantities and cases" {
    # shellcheck source=scripts/completion.bash
    source "$STAGE/opt/tshdg/share/bash-completion/completions/post"
    [ "$(completes post s)" = 'series spectrum surface span sensitivity shape' ]
    [ "$(completes post -i flow.nc plot l)" = loop ]
    [ "$(completes post series cl mas)" = mass_flow ]
    [ "$(completes tssolve --linear '')" = 'auto direct spectral' ]
    [ "$(completes tssolve --c)" = --checkpoint ]
    [ -z "$(completes tssolve -i '')$(completes post info '')" ]
    [ "$(completes tsassemble case.ini -s flow.ma)" = flow.mach= ]
    [ "$(completes sweep-case --vary time.ha)" = time.harmonics= ]
    [ "$(completes lutgen build M)" = 'MM MDM' ]
    [ "$(completes cascade-geo --sta)" = --stagger ]
    [ "$(completes copy-case heave)" = 'heave heave-pitch' ]
}

@test "the tarball holds every file of the project, and no result" {
    git -C "$ROOT" ls-files >tracked && [ -s tracked ] || skip "this is no git checkout"
    make -s -C "$ROOT" dist PACKAGES_IN="$PWD"
    tar -t -f tshdg-*.tar.gz | grep -v '/$' | cut -d / -f 2- >packed
    run -1 grep -v -x -F -f packed tracked
    run -1 git -C "$ROOT" check-ignore --stdin <packed
}

@test "the Debian package names its libraries, and runs where it is unpacked" {
    command -v dpkg-shlibdeps || skip "dpkg-dev is not installed"
    DPKG_DEB_COMPRESSOR_LEVEL=0 make -s -C "$ROOT" deb PACKAGES_IN="$PWD"
    [[ $(dpkg-deb -f tshdg_*.deb Depends) == *libmumps-seq*libnetcdf*gmsh* ]]
    dpkg-deb -x tshdg_*.deb root
    runs_from "$PWD/root/usr/bin"
}
