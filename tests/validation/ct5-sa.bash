# AGARD CT5 with SA.
# seconds: 380

include tests/validation/common/ct5.bash
build ct5
normal_force 'AGARD CT5, rans-sa' ct5/flow.nc 16%
