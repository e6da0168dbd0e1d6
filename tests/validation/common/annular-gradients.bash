# Gradients round an axis.

# checks CASE FILE OBJECTIVE [VARIABLE]...: the largest error of those derivatives, or of all.
checks() {
    local names=("${@:4}")
    verdict "$1" "gradient of $3: error" "$(tsadjoint check -q "$3" "${names[@]/#/--variable=}" -i "$2" | pick error | largest)" 0 1e-5 'central differences'
}
