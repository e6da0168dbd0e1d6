# LS89 on SU2's mesh.
# seconds: 500

include tests/validation/common/su2.bash
adopt ls89 mesh_stator_turb airfoil 1 's/y (in|out)let/y \1flow/; s/y blade/y airfoil/; s/y lower/y periodic_1/; s/= upper/= periodic_2/'
build ls89 flow.nc
verdict "SU2's LS89" 'mass flow' "$(mean mass_flow:outflow su2/flow.nc)" "$(mean mass_flow:outlet ls89/flow.nc)" 0.5% 'our own mesh, at order 3'
verdict "SU2's LS89" fy "$(mean fy su2/flow.nc)" "$(mean fy ls89/flow.nc)" 1% 'our own mesh, at order 3'
