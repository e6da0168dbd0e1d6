CASCADE = --pitch 0.04176 --size 0.14 --y-plus 3 --reynolds 8e5 --growth 2.2 --refine $(REFINE) \
	--row stator --inlet 0.5 stator.dat --row rotor --gap 0.015 --outlet 0.6 rotor.dat
REFINE = 1
fine.REFINE = 1.5
fine.SET = optimize.evaluations=40

VARIANTS = subsonic subsonic-mixing transonic transonic-mixing
subsonic.SET =
mixing.SET = time.harmonics=0 boundary.stator_exit.type=mixing-plane
mixing.JUDGE = $(VARIANT:-mixing=)
QUANTITIES = total_to_total_efficiency total_to_static_efficiency power:rotor
BOUNDARY = stator,rotor
OBJECTIVES = mean(entropy_coefficient)
CHECK_OPTIONS = --variable stator.10 --variable rotor.2
FINER = -s space.order=3
RESULTS = gains.tsv searches.png shapes.png subsonic/frozen.png transonic/frozen.png
include ../../scripts/case.mk
