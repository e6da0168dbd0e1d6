BLADE = ../ls89/ls89.dat
CASCADE = --pitch 0.0575 --size 0.12 --inlet 0.5 --outlet 0.6 --y-plus 4 --reynolds 3e7 --growth 2.4 --refine $(REFINE) $(BLADE)
REFINE = 1
fine.REFINE = 1.5
fine.SET = optimize.evaluations=40

FLUID = $(SUBSTANCE) --temperature 540:630 --density 15:200
VARIANTS = mdm mdm-cubic mixture mixture-cubic
mdm.SUBSTANCE = MDM
mixture.SUBSTANCE = MDM:0.85,MM:0.15
mixture.FLUID = $(SUBSTANCE) --model peng-robinson --temperature 540:630 --density 15:200
cubic.FLUID =
cubic.SET = fluid.model=peng-robinson fluid.substance=$(SUBSTANCE)
cubic.JUDGE = $(VARIANT:-cubic=)
QUANTITIES = entropy_flow:outlet flow_angle:outlet
BOUNDARY = blade
OBJECTIVES = (mean(entropy_flow:outlet)+mean(entropy_flow:inlet))/mean(mass_flow:outlet)
CHECK_OPTIONS = --variable box.4 --variable box.11
FINER = -s space.order=3
RESULTS = gains.tsv searches.png shapes.png
include ../../scripts/case.mk
