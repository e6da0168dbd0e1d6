CASCADE = --size 0.14 --around 30 --y-plus 6 --growth 2.5 --refine $(REFINE) --gap 0.3 --reynolds 259000 --pitch 0.436332 \
	--row vane --chord 0.875 --stagger 7.4 --camber down --inlet 0.5 5507 --row rotor --stagger 60.8 --outlet 0.6 3507
REFINE = 1
fine.REFINE = 1.5

# A variant kN has N harmonics. The march starts from the last of them.
VARIANTS = k1 k2 k3 k5 k9 k3-finer marched
$(foreach count,1 2 3 5 9,$(eval k$(count).SET = time.harmonics=$(count)))
finer.SET = space.order=4
finer.START = k3/flow.nc
marched.SET = time.scheme=dirk33 time.steps=60 time.periods=8
marched.START = k9/flow.nc
QUANTITIES = fy:rotor fx:rotor
COMPARE = $(QUANTITIES)
FIELD = entropy
RESULTS = comparison.tsv comparison.png signals.png k9/field.png
include ../../scripts/case.mk
