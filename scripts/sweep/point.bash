# One point of a sweep. Its files are FILE.nc once it has converged, FILE.last.nc until then, and FILE.log.
# shellcheck disable=SC2154 # sweep-case sets the rest

# select_point NUMBER: sets file, label, and the options of tsassemble in posed.
select_point() {
    local k values
    IFS=$'\t' read -r -a values <<<"${rows[$1]}"
    posed=("${sets[@]}") label=''
    for k in "${!keys[@]}"; do
        posed+=(-s "${keys[k]}=${values[k]}")
        label+="${label:+, }${keys[k]} = ${values[k]}"
    done
    file=${rows[$1]//[^-.[:alnum:]]/_}
    file=$folder/${file:0:60}-$(printf '%s\n' "$fingerprint" "${posed[@]}" | sha256sum | cut -c 1-10)
}

# Waits for a tool so that a signal reaches it, and lets it save its state.
watch() {
    "$@" </dev/null 2>>"$file.log" &
    trap 'trap "" INT TERM; kill $! 2>/dev/null; wait; exit 3' INT TERM
    wait $!
}

# solve_from DATASET: a system, or an unfinished solution.
solve_from() {
    watch tssolve "${solving[@]}" -i "$1" --checkpoint "$file.last.nc" -o "$file.new.nc" &&
        mv -- "$file.new.nc" "$file.nc" && rm -f -- "$file.last.nc"
}

# start_from [DATASET]
start_from() {
    rm -f -- "$file.last.nc"
    watch tsassemble "${posed[@]}" ${1:+-i "$1"} -o "$file.system.nc" -- "$case" || return
    # The answer of a march depends on its start.
    [[ ${1:-} == "$input" ]] || ! post info -i "$file.system.nc" | grep -E '^time .* by (bdf|dirk)' >/dev/null || return
    solve_from "$file.system.nc"
}

# solve_point [NEIGHBOUR]: from its own checkpoint, or else from that solution, or else from the input.
solve_point() {
    trap 'rm -f -- "$file".{system.nc,new.nc,new.nc.unconverged}' EXIT
    : >"$file.log"
    if [ -e "$file.last.nc" ]; then
        solve_from "$file.last.nc" && return
        (($? != 3)) || [ -z "$steps" ] || return 3 # short of steps, it goes on from there again
    fi
    { [ -n "$1" ] && start_from "$1"; } || start_from "$input"
}

# measure COLUMN: a quantity's mean, or an objective.
measure() {
    if [[ $1 =~ ^[[:alnum:]_]+([:@]|$) ]]; then
        post spectrum -q -j 1 -i "$file.nc" -- "$1" | awk -F '\t' 'NR == 2 { print $3 }'
    else
        tsadjoint evaluate -q -j 1 -i "$file.nc" -- "$1" | awk -F '\t' 'NR == 2 { print $2 }'
    fi
}

# Prints the point's row, but for its keys; fails if a solution lacks a column.
tabulate_point() {
    local column value cells='' status=failed solution=none
    [ ! -e "$file.last.nc" ] || status=unconverged solution=$file.last.nc
    [ ! -e "$file.nc" ] || status=converged solution=$file.nc
    for column in "${columns[@]}"; do
        value=nan
        [ $status != converged ] || value=$(measure "$column") || value=nan lacking=yes
        cells+=$'\t'$value
    done
    printf '%s%s\t%s\n' $status "$cells" "$solution"
    [ -z "${lacking:-}" ]
}
