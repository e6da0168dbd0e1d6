# The steady NACA 64A010 on SU2's mesh.
# seconds: 22
# quick: yes

include tests/validation/common/su2.bash
adopt naca64a010 mesh_NACA64A010_inv airfoil 1 '/^\[time/,/^pivot/d; s/^mach.*/&\nalpha = 1/'
build naca64a010 CASE=../su2/case.ini SET=space.order=3 flow.nc
verdict "SU2's NACA 64A010" 'cl, steady at Mach 0.78 and 1 degree' "$(mean cl su2/flow.nc)" "$(mean cl naca64a010/flow.nc)" 3% 'our own mesh, at order 3'
