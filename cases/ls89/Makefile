CASCADE = --pitch 0.0575 --y-plus 5 --reynolds 1e6 ls89.dat
QUANTITIES = mass_flow:outlet fy
BOUNDARY = blade
SURFACE_COLUMNS = isentropic_mach
RESULTS = spectrum.tsv surface.png
include ../../scripts/case.mk
