# What the scripts that drive the tools share. Each sets command, and defines usage.
# shellcheck disable=SC2154

scripts=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")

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

# Ends the script if the word asks for its help or its version.
answer() {
    case $1 in
    -h | --help) usage && exit ;;
    --version) tssolve --version | sed "s/^tssolve/$command/" && exit ;;
    esac
}
