# The rows of a part of the validation, and the record of what the part reads. tests/validation/run sets ROOT, UNITS and REFERENCES.
# shellcheck source=tests/support/numbers.bash
. "$ROOT/tests/support/numbers.bash"

# verdict CASE QUANTITY VALUE REFERENCE TOLERANCE SOURCE [BOUND]: the tolerance and the bound may end in %.
# A value outside the tolerance is a miss if it is inside the bound, and fails otherwise.
verdict() {
    local word=FAIL
    if is_within "$3" "$4" "$5"; then
        word=pass
    elif [[ -n ${7:-} ]] && is_within "$3" "$4" "$7"; then
        word=miss
    fi
    add_row "$1" "$2" "$3" "$4" "$5${7:+, bound $7}" "$6" $word
}

# shown CASE QUANTITY VALUE REFERENCE SOURCE: a row without a tolerance.
shown() {
    add_row "$1" "$2" "$3" "$4" none "$5" shown
}

is_within() {
    [[ $1 =~ $NUMBER && $2 =~ $NUMBER && ${3%\%} =~ $NUMBER ]] &&
        awk 'function size(x) { return x < 0 ? -x : x }
            BEGIN { exit size(ARGV[1] - ARGV[2]) > (ARGV[3] ~ /%$/ ? ARGV[3] / 100 * size(ARGV[2]) : ARGV[3] + 0) }' "$@"
}

# add_row, with the seven columns. Once a command has failed, no later value of the part can be trusted.
add_row() {
    local cells=("${@//[$'\t\n']/ }") k
    for k in 2 3; do
        if [[ ${cells[k]} =~ $NUMBER ]]; then printf -v 'cells[k]' %.6g "${cells[k]}"; else cells[6]=FAIL; fi
    done
    [[ ! -s $RECORD/failures ]] || cells[6]=FAIL
    printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "${cells[@]}" >>"$RECORD/rows.tsv"
}

# locate NAME: DATA/... lies among the reference data, UNITS/... is a unit test, and any other name is a path in the source.
locate() {
    case $1 in
    DATA/*) [[ -z $REFERENCES ]] || echo "$REFERENCES/${1#*/}" ;;
    UNITS/*) echo "$UNITS/${1#*/}" ;;
    /*) echo "$1" ;;
    *) echo "$ROOT/$1" ;;
    esac
}

# checksum NAME: of a file, or of the names and contents of a folder's files.
checksum() {
    local path
    path=$(locate "$1")
    if [[ -d $path ]]; then
        (cd "$path" && find -L . -type f -print0 | sort -z | xargs -0 -r sha256sum)
    elif [[ -f $path ]]; then
        cat "$path"
    fi | sha256sum | cut -c 1-32
}

# input NAME: prints its path. The part is run again when that file or folder changes.
input() {
    printf '%s\t%s\n' "$(checksum "$1")" "$1" >>"$RECORD/inputs"
    locate "$1"
}

# include NAME: reads a file of functions.
include() {
    # shellcheck disable=SC1090
    . "$(input "$1")"
}

# has_data FOLDER: whether the reference data have it. If not, a row says what is skipped.
has_data() {
    [[ -d $(input "DATA/$1") ]] && return
    printf '%s\tthe comparison with %s\t\t\t\tgive DATA=DIR, with %s/ in it\tskipped\n' "${RECORD##*/}" "$1" "$1" >>"$RECORD/rows.tsv"
    return 1
}

# fail_part STATUS: the outermost callers are run_part, include, and then the part itself.
fail_part() {
    local depth=$((${#BASH_LINENO[@]} - 4))
    echo "status $1 at line ${BASH_LINENO[depth < 0 ? 0 : depth]} of the part" >>"$RECORD/failures"
    exit "$1"
}

# run_part FILE, with RECORD set to its folder. The shell forgets the status of a command substitution in an argument, and
# that of a process substitution, so every subshell notes its failures in a file.
run_part() {
    set -Eeuo pipefail
    shopt -s inherit_errexit
    trap 'fail_part $?' ERR
    cd "$RECORD/work"
    include tests/validation/common/solutions.bash
    include "$1"
}
