CASCADE = --pitch 0.872665 --stagger 60.8 --size 0.12 --around 36 --y-plus 4 --reynolds 518000 --growth 2.4 --refine $(REFINE) 3507
REFINE = 1

# Each variant is an order and a refinement. The last is the reference.
VARIANTS = p1-r1 p1-r2 p1-r4 p1-r6 p4-r05 p4-r07 p4-r1 p4-r14 p4-r2 p5-r3
fine.VARIANTS = p1-r2 p1-r4 p1-r6 p1-r10 p4-r1 p4-r14 p4-r2 p4-r3 p5-r4
$(foreach order,1 4 5,$(eval p$(order).SET = space.order=$(order)))
$(foreach factor,0.5 0.7 1 1.4 2 3 4 6 10,$(eval r$(subst .,,$(factor)).REFINE = $(factor)))
QUANTITIES = fx fy mach:inlet
BOUNDARY = blade
RESULTS = comparison.tsv comparison.png p4-r1/field.png
include ../../scripts/case.mk
