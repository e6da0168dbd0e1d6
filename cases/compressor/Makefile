CASCADE = $(SIZES) --y-plus 6 --growth 2.5 --refine $(REFINE) --gap 0.3 --reynolds 518000 --pitch 0.872665 \
	--row vane --chord 0.875 --stagger 7.4 --camber down --inlet 0.5 5507 --row rotor --stagger 60.8 3507 \
	--row stator --chord 0.875 --stagger -11.3 --camber down --outlet 0.6 5507
SIZES = --size 0.14 --around 30
fine.SIZES = --size 0.1 --around 42
REFINE = 0.8

# Order 1 has about the unknowns of order 4, and the reference twice as many.
VARIANTS = low high high-next reference high-k10 high-marched
COMPARED = low/flow.nc high/flow.nc high-next/flow.nc reference/flow.nc
low.SET = space.order=1
low.REFINE = 2.3
high.SET =
next.SET = space.order=5
next.START = high/flow.nc
reference.REFINE = 1.2

# More harmonics, and a march from those, show what three leave out.
k10.SET = time.harmonics=10
k10.START = high/flow.nc
marched.SET = time.scheme=dirk33 time.steps=80 time.periods=3
marched.START = high-k10/flow.nc
QUANTITIES = fy:rotor fx:rotor
COMPARE = $(QUANTITIES)
FIELD = entropy
RESULTS = comparison.tsv comparison.png signals.png marching.tsv high/field.png
include ../../scripts/case.mk

# Side by side, the reference and the ten harmonics outgrow 24 GB. Each solve uses all cores anyway.
.NOTPARALLEL:

marching.tsv: high/flow.nc high-k10/flow.nc high-marched/flow.nc
	$(call compare,$^)
