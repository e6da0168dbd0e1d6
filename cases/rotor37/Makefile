PASSAGE = --blades 36 --hub hub.dat --shroud shroud.dat --columns x,r,theta --inlet-at -0.0419 --outlet-at 0.1067 \
	--size 0.22 --across 3 --layers 3 --first-layer 1e-3 --growth 4 blade.dat
GEOMETRIC_ORDER = 2
QUANTITIES = mass_flow:outlet mass_total_pressure:outlet mass_total_temperature:outlet
RESULTS = spectrum.tsv
include ../../scripts/case.mk
