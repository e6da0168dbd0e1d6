# Running the distributed tools on this machine alone, as any user and on any number of cores.

# Open MPI 4 and 5 both take these options, and ignore the variables that they lack.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader \
    OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_plm=isolated
MPIRUN=(mpirun --oversubscribe --bind-to none)
DISTRIBUTED=$(dirname "$(command -v tssolve)")/mpi

has_ranks() {
    command -v mpirun >/dev/null && [ -x "$DISTRIBUTED/tssolve" ]
}

# launch MPIRUN_ARGUMENT...: leaves out the launcher's own notices, which stand between lines of dashes.
launch() {
    local -
    set -o pipefail
    { "${MPIRUN[@]}" "$@" 2>&1 >&4 4>&- | sed '/^-\{20,\}$/,//d' >&2; } 4>&1
}

# on RANKS TOOL [ARGUMENT]...: with one thread each.
on() {
    launch -n "$1" "$DISTRIBUTED/$2" -j 1 "${@:3}"
}
