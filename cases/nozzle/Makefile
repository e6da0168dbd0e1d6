FLUID = MM --temperature 480:560 --density 10:150
QUANTITIES = mass_flow:outlet pressure@0,0.577 mach@40,0.75
RESULTS = series.tsv states.png table.png
include ../../scripts/case.mk
