# The flat plate on SU2's mesh.
# seconds: 13
# quick: yes

include tests/validation/common/su2.bash
adopt flat-plate mesh_flatplate_turb_69x49 '' 2 's/y plate/y wall/; s/y ahead/y symmetry/; s/y top/y farfield/'
verdict "SU2's flat plate" cd "$(mean cd su2/flow.nc)" 0.002859 1% "NASA's finest grid"
