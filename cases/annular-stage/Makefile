PASSAGE = --hub hub.dat --shroud 0.25 --size 0.35 --around 14 --first-layer 0.005 --growth 3.5 --layers 2 \
	--inlet 0.5 --outlet 0.6 --gap 0.012 \
	--row rotor --blades 36 --chord 0.05 --stagger -45,-56 --camber down 5408 \
	--row stator --blades 46 --chord 0.04 --stagger 18 5408
GEOMETRIC_ORDER = 2
QUANTITIES = torque:rotor torque:stator wheel_mass_flow:outlet pressure_ratio total_to_total_efficiency
OBJECTIVES = mean(total_to_total_efficiency)
CHECK_OPTIONS = --variable rotor.4
BOUNDARY = rotor
FINER = -s space.order=3
RESULTS = spectrum.tsv series.png
include ../../scripts/case.mk
