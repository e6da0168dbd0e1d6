CASCADE = --pitch 0.105 --chord 0.1 --inlet 0.35 --outlet 0.6 --size 0.1 --y-plus 2 --reynolds 2e5 --refine $(REFINE) t106.dat
REFINE = 1
fine.REFINE = 1.5
fine.SET = optimize.evaluations=40

VARIANTS = wakes pulses
QUANTITIES = loss flow_angle:outlet
BOUNDARY = blade
OBJECTIVES = mean(loss)
CHECK_OPTIONS = --variable box.4 --variable box.14
FINER = -s space.order=3
RESULTS = gains.tsv searches.png shapes.png
include ../../scripts/case.mk
