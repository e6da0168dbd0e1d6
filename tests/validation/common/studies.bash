# The tables of the papers' studies: see docs/validation.md.

percent() {
    local value
    value=$(calculate "100 * ($1)")
    printf '%.3g%%' "$value"
}

# optimized CASE VARIANT=PAPER'S_GAIN...
optimized() {
    local pair variant name gain table=$1/gains.tsv
    build "$1"
    for pair in "${@:2}"; do
        variant=${pair%=*} name="$1, ${pair%=*}"
        gain=$(cell "$variant" gain <"$table")
        verdict "$name" 'error of the gradient' "$(pick error <"$1/$variant/check.tsv" | largest)" 0 1e-4 'central differences'
        verdict "$name" 'scaled violation of the constraints' \
            "$(pick best violation <"$1/$variant/optimization.tsv" | awk '$1 { print $2 }')" 0 1e-4 constraint
        verdict "$name" 'shortfall of the gain from 1%' "$(excess 0.01 "$gain")" 0 0 \
            "it gains $(percent "$gain"), and $(percent "$(cell "$variant" gain_judged <"$table")") as judged; the paper has ${pair#*=}"
        verdict "$name" 'gain at the next order' "$(cell "$variant" gain_finer <"$table")" "$gain" 20% 'the gain as optimised'
    done
}
