# AGARD CT5 in inviscid flow.
# seconds: 13
# quick: yes

include tests/validation/common/ct5.bash
airfoil-geo 0012 --around 48 --clustering 0.5 --radius 100 --growth 1.8 >airfoil.geo
mesh airfoil.geo -order 3
solve ct5 -s flow.equations=euler -s space.order=2
normal_force 'AGARD CT5, euler' flow.nc
