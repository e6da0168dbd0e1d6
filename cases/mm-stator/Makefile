PASSAGE = --blades 30 --hub 0.046 --shroud 0.05 --chord 0.01848,0.02009 --inlet 0.3 --outlet 0.4 --size 0.07 --across 3 --layers 2 vane.dat
FLUID = MM --temperature 480:600 --density 0.5:100
QUANTITIES = mass_flow:inlet mass_flow:outlet mass_mach:outlet
RESULTS = spectrum.tsv states.png
include ../../scripts/case.mk
