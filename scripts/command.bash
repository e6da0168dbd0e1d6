# Messages, option checks and atomic output for the scripts that drive the tools. A script that sources this file sets the
# variable `command` to its name, and defines the function `usage`.
# shellcheck disable=SC2154

scripts=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
# shellcheck source=scripts/dependencies.bash
source "$scripts/dependencies.bash"

# Look for the tools on the PATH first, and then in this checkout or this installation.
for folder in "$scripts/../bin" "$scripts/../../../bin"; do
    command -v tssolve >/dev/null || PATH=$PATH:$folder
done

# fail MESSAGE [STATUS]
fail() {
    printf '%s: %s\n' "$command" "${1//[[:cntrl:]]/?}" >&2
    exit "${2:-1}"
}

usage_error() {
    fail "$1; see --help" 2
}

note() {
    [ -n "${quiet:-}" ] || printf '%s: %s\n' "$command" "$*" >&2
}

# check_not_repeated OPTION: fails if an option that takes one value has been given before.
declare -A given=()
check_not_repeated() {
    local -A long=([-i]=--input [-o]=--output [-j]=--threads)
    local name=${long[$1]:-$1}
    [ -z "${given[$name]:-}" ] || usage_error "$name is given twice, and takes one value"
    given[$name]=yes
}

# repeat_warnings DATASET [LABEL]: prints the warnings that the dataset stores.
repeat_warnings() {
    local line
    while IFS= read -r line; do
        [[ $line == 'post: warning: '* ]] || continue
        line=${line#post: warning: }
        note "warning: ${2:+$2: }${line#"$1: "}"
    done < <(post info -j 1 -i "$1" 2>&1 >/dev/null)
}

# write_atomically FILE COMMAND...: replaces a regular file, through any link to it, by the command's output. If the command
# fails, the file stays as it was.
write_atomically() (
    local target temporary
    target=$(readlink -m -- "$1") && temporary=${target%/*}/.tshdg-$BASHPID || exit
    trap 'rm -f -- "$temporary"' EXIT
    trap '' XFSZ
    "${@:2}" | cat >"$temporary" && mv -- "$temporary" "$target"
)

# Ends the script if the argument asks for the help or the version.
handle_help_or_version() {
    case $1 in
    -h | --help) usage && exit ;;
    --version) tssolve --version | sed "s/^tssolve/$command/" && exit ;;
    esac
}
