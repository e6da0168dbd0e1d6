# What the scripts that drive the tools share. Each sets command, and defines usage.
# shellcheck disable=SC2154

scripts=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
# shellcheck source=scripts/dependencies.bash
source "$scripts/dependencies.bash"

# The tools are those on the PATH; or else those of this checkout, or of this installation.
for folder in "$scripts/../bin" "$scripts/../../../bin"; do
    command -v tssolve >/dev/null || PATH=$PATH:$folder
done

fail() {
    printf '%s: %s\n' "$command" "${1//[[:cntrl:]]/?}" >&2
    exit "${2:-1}"
}

refuse() {
    fail "$1; see --help" 2
}

say() {
    [ -n "${quiet:-}" ] || printf '%s: %s\n' "$command" "$*" >&2
}

# once OPTION: refuses an option that takes one value, if it has been given before.
declare -A given=()
once() {
    local -A long=([-i]=--input [-o]=--output [-j]=--threads)
    local name=${long[$1]:-$1}
    [ -z "${given[$name]:-}" ] || refuse "$name is given twice, and takes one value"
    given[$name]=yes
}

# repeat_warnings DATASET [LABEL]: those that are stored in it.
repeat_warnings() {
    local line
    while IFS= read -r line; do
        [[ $line == 'post: warning: '* ]] || continue
        line=${line#post: warning: }
        say "warning: ${2:+$2: }${line#"$1: "}"
    done < <(post info -j 1 -i "$1" 2>&1 >/dev/null)
}

# write_whole FILE COMMAND...: replaces a regular file, through any link to it, by the command's output; or leaves it as it was.
write_whole() (
    local target temporary
    target=$(readlink -m -- "$1") && temporary=${target%/*}/.tshdg-$BASHPID || exit
    trap 'rm -f -- "$temporary"' EXIT
    trap '' XFSZ
    "${@:2}" | cat >"$temporary" && mv -- "$temporary" "$target"
)

# Ends the script if the word asks for its help or its version.
answer() {
    case $1 in
    -h | --help) usage && exit ;;
    --version) tssolve --version | sed "s/^tssolve/$command/" && exit ;;
    esac
}
