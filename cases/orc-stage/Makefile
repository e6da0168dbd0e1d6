CASCADE = --pitch 0.04176 --size 0.14 --y-plus 4 --reynolds 3e7 --growth 2.4 --refine $(REFINE) \
	--row stator --inlet 0.5 ../axial-turbine/stator.dat --row rotor --gap 0.015 --outlet 0.6 ../axial-turbine/rotor.dat
REFINE = 1
FLUID = R1234yf --temperature 365:430 --density 25:160
VARIANTS = harmonic mixing
mixing.SET = time.harmonics=0 boundary.stator_exit.type=mixing-plane
mixing.JUDGE = harmonic
QUANTITIES = total_to_total_efficiency power:rotor
BOUNDARY = stator,rotor
CHECK_OPTIONS = --variable stator.33 --variable rotor.9
FINER = -s space.order=3
include ../../scripts/case.mk
