STATOR = ../axial-turbine/stator.dat
ROTOR = ../axial-turbine/rotor.dat
CASCADE = --pitch 0.04176 --size 0.14 --y-plus 4 --reynolds 3e7 --growth 2.4 --refine $(REFINE) \
	--row stator --inlet 0.5 $(STATOR) --row rotor --gap 0.015 --outlet 0.6 $(ROTOR)
REFINE = 1
fine.REFINE = 1.5
fine.SET = optimize.evaluations=40

FLUID = R1234yf --temperature 350:450 --density 15:260
VARIANTS = harmonic mixing
harmonic.SET =
mixing.SET = time.harmonics=0 boundary.stator_exit.type=mixing-plane
mixing.JUDGE = harmonic
QUANTITIES = total_to_total_efficiency power:rotor
BOUNDARY = stator,rotor
OBJECTIVES = mean(entropy_coefficient)
CHECK_OPTIONS = --variable stator.33 --variable rotor.9
FINER = -s space.order=3
RESULTS = gains.tsv searches.png shapes.png
include ../../scripts/case.mk
