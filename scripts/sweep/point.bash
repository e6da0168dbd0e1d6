# One point of a sweep. Its files are FILE.nc once it has converged, FILE.last.nc until then, and FILE.log.
#
# FILE ends in a hash of everything that determines the solution. That includes the contents of the files that tsassemble reads for
# the point, such as a fluid table. Their names are known once tsassemble has run, and are kept in the point's manifest.
# shellcheck disable=SC2154 # sweep-case sets the rest

declare -A digests=()

# Sets `file`, and sets `inputs` to the names in the manifest. Each input is hashed only once.
name_point() {
    local name contents=''
    inputs=()
    [ ! -e "$manifest" ] || mapfile -d '' inputs <"$manifest"
    for name in "${inputs[@]}"; do
        [ -n "${digests[$name]:-}" ] || digests[$name]=$(sha256sum 2>/dev/null <"$name" || echo missing)
        contents+=${digests[$name]}
    done
    file=$stem-$(printf '%s\n' "$fingerprint" "${assemble_options[@]}" "$contents" | sha256sum | cut -c 1-10)
}

# select_point NUMBER: sets `label`, `assemble_options`, `manifest`, `file` and `inputs`.
select_point() {
    local k values
    IFS=$'\t' read -r -a values <<<"${rows[$1]}"
    assemble_options=("${sets[@]}") label=''
    for k in "${!keys[@]}"; do
        assemble_options+=(-s "${keys[k]}=${values[k]}")
        label+="${label:+, }${keys[k]} = ${values[k]}"
    done
    stem=${rows[$1]//[^-.[:alnum:]]/_} && stem=$folder/${stem:0:60}
    # The case's path counts here, because the files that it names lie beside it.
    manifest=$folder/.inputs-$(printf '%s\n' "$fingerprint" "$case" "${assemble_options[@]}" | sha256sum | cut -c 1-20)
    name_point
}

# Runs a tool in the background and waits, so that a signal is passed on to the tool, which then saves its state.
run_interruptibly() {
    "$@" </dev/null 2>>"$file.log" &
    trap 'trap "" INT TERM; kill $! 2>/dev/null; wait; exit 3' INT TERM
    wait $!
}

# solve_from DATASET: the dataset is a system, or an unfinished solution.
solve_from() {
    run_interruptibly tssolve "${solve_options[@]}" -i "$1" --checkpoint "$file.last.nc" -o "$file.new.nc" &&
        mv -- "$file.new.nc" "$file.nc" && rm -f -- "$file.last.nc"
}

# assemble [DATASET]: makes the point's system and its manifest, and so may rename the point.
assemble() {
    local name earlier=$file
    : >"$manifest.new"
    TSHDG_DEPENDENCIES=$manifest.new run_interruptibly tsassemble "${assemble_options[@]}" ${1:+-i "$1"} -o "$manifest.nc" -- "$case" || return
    while IFS= read -r -d '' name; do
        [[ $name == "${1:-}" ]] || printf '%s\0' "$name"
    done <"$manifest.new" | write_atomically "$manifest" cat || return
    name_point
    [[ $file == "$earlier" ]] || { cat -- "$earlier.log" >>"$file.log" && rm -- "$earlier.log"; }
}

# start_from [DATASET]: assembles the point on a mesh or on another solution, and solves it.
start_from() {
    rm -f -- "$file.last.nc"
    assemble "${1:-}" || return
    [ ! -e "$file.nc" ] || return 0
    # A march's result depends on its initial condition, so a march never starts from a neighbour.
    [[ ${1:-} == "$input" ]] || ! post info -q -i "$manifest.nc" | grep -E '^time .* by (bdf|dirk)' >/dev/null || return
    solve_from "$manifest.nc"
}

# A converged solution that was rejected for unresolved wall layers would be rejected from any initial condition.
is_unresolved() {
    post info -q -i "$file.last.nc" 2>/dev/null | grep '^status  *unresolved' >/dev/null
}

# solve_point [NEIGHBOUR]: starts from the point's checkpoint, or else from the neighbour's solution, or else from the input.
solve_point() {
    trap 'rm -f -- "$manifest".{new,nc} "$file".{new.nc,new.nc.unconverged}' EXIT
    : >"$file.log"
    if [ -e "$file.last.nc" ]; then
        solve_from "$file.last.nc" && return
        (($? != 3)) || [ -z "$steps" ] || return 3 # out of steps: the next run resumes from the checkpoint
        ! is_unresolved || return 3
    fi
    { [ -n "$1" ] && { start_from "$1" || is_unresolved; }; } || start_from "$input"
}

# measure COLUMN: a quantity's mean, or an objective.
measure() {
    if [[ $1 =~ ^[[:alnum:]_]+([:@]|$) ]]; then
        post spectrum -q -j 1 -i "$file.nc" -- "$1" | awk -F '\t' 'NR == 2 { print $3 }'
    else
        tsadjoint evaluate -q -j 1 -i "$file.nc" -- "$1" | awk -F '\t' 'NR == 2 { print $2 }'
    fi
}

# Prints the point's row without its keys. Fails if a solution lacks a column.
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
