# What the bats files share. Each test runs in an empty folder of its own.
# shellcheck disable=SC2034,SC2154 # the tests use ROOT; bats sets output, status and stderr
bats_require_minimum_version 1.5.0

ROOT=$BATS_TEST_DIRNAME/../..
DATA=$BATS_TEST_DIRNAME/../data
# shellcheck source=tests/support/numbers.bash
. "$ROOT/tests/support/numbers.bash"
# shellcheck source=tests/support/gmsh.bash
. "$ROOT/tests/support/gmsh.bash"

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    mkdir spool
    export TMPDIR=$PWD/spool
}

# No tool may leave a temporary file, however it ended.
teardown() {
    [ -z "$(find "$BATS_TEST_TMPDIR" -name '.tshdg-*')" ]
}

# box FILE.msh [GMSH OPTION]...: see data/box.geo for what -setnumber can change.
box() {
    solid_mesh "$1" "$DATA/box.geo" "${@:2}"
}

# solve MESH.msh CASE [TSASSEMBLE OPTION]...: leaves flow.nc.
solve() {
    mesh2hdg -q "$1" | tsassemble -q "${@:2}" | tssolve -q -o flow.nc
}

# amplitude QUANTITY [HARMONIC], and phase likewise, of flow.nc.
amplitude() {
    post spectrum "$1" -i flow.nc | pick amplitude | nth $((${2:-0} + 1))
}

phase() {
    post spectrum "$1" -i flow.nc | pick phase | nth $(($2 + 1))
}

# The largest relative L2 error of flow.nc's variables that are not zero.
relative_error() {
    post error -i flow.nc | pick error norm | awk '$2 > 0' | largest 'a / b'
}

# near VALUE EXPECTED TOLERANCE, where the last two are awk expressions.
near() {
    [[ $1 =~ ^-?[0-9] && $(calculate "(finite($1 - ($2))^2 <= finite($3)^2)") == 1 ]] && return
    echo "'$1' is not within $3 of $2" >&2
    return 1
}

# means DATASET QUANTITY...: sets the array m.
means() {
    mapfile -t m < <(post spectrum "${@:2}" -i "$1" | awk -F '\t' '$2 == "0" { print "(" $3 ")" }')
    [ "${#m[@]}" -eq $(($# - 1)) ]
}

# agree A B TOLERANCE, of awk expressions.
agree() {
    near "$(calculate "($1)")" "$2" "$3"
}

# refuses STATUS PATTERN COMMAND...: one line on standard error, and nothing on standard output.
refuses() {
    run --separate-stderr "${@:3}"
    [ "$status" -eq "$1" ] && [ -z "$output" ] && [[ $stderr =~ $2 && $stderr != *$'\n'* ]] && return
    echo "status $status, expected $1 and /$2/: $stderr" >&2
    return 1
}

# await COMMAND...: waits until it succeeds, and fails if the last background job ends first.
await() {
    until "$@"; do
        kill -0 $! || { "$@"; return; }
        sleep 0.01
    done
}
