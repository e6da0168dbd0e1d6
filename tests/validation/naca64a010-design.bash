# The NACA 64A010 of least mean drag.
# seconds: 1500

# At Mach 0.78 the optimum is free of shocks, and the drag that is left is that of a thin section's motion.
airfoil-geo 0006 --around 48 --clustering 0.5 --growth 1.8 >thin.geo
mesh thin.geo -order 3
solve naca64a010
build naca64a010 optimized.nc
verdict 'NACA 64A010' 'least mean cd' "$(mean cd naca64a010/optimized.nc)" "$(mean cd)" 3% 'a NACA 0006, which has no shocks' 4%

name='NACA 64A010, Mach 0.796'
tsassemble -q naca64a010/case.ini -s flow.mach=0.796 -i naca64a010/flow.nc | tssolve -q -o flow.nc
first=$(mean cd)
verdict "$name" 'mean cd' "$first" 0.0028 10% 'Rubino (2019), who gives Mach 0.78'
tsadjoint optimize -q -i flow.nc -o optimized.nc
best=$(mean cd optimized.nc)
verdict "$name" 'shortfall of the gain from 45%' "$(excess 0.45 "1 - $best / $first")" 0 0 "mean cd goes from $first to $best"
