# Running the distributed tools on this machine alone, as any user and on any number of cores.

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo \
    OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_plm=isolated
DISTRIBUTED=$(dirname "$(command -v tssolve)")/mpi

has_ranks() {
    command -v mpirun >/dev/null && [ -x "$DISTRIBUTED/tssolve" ]
}

# on RANKS TOOL [ARGUMENT]...: with one thread each.
on() {
    mpirun -q -n "$1" "$DISTRIBUTED/$2" -j 1 "${@:3}"
}
