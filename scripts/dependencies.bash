# How a script tells make or a sweep which files it has read, as the tools do. See docs/commands.md.

# record_dependency FILE...
record_dependency() {
    local name
    for name; do
        [[ -z ${TSHDG_DEPENDENCIES:-} || ! -f $name || $name == /dev/fd/* || $name == /dev/stdin ]] ||
            printf '%s\0' "$name" >>"$TSHDG_DEPENDENCIES"
    done
}
