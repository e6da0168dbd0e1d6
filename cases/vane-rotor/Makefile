CASCADE = --size 0.14 --around 30 --y-plus 6 --growth 2.5 --refine $(REFINE) --gap 0.3 --reynolds 259000 \
	--row vane --pitch 0.436332 --chord 0.875 --stagger 7.4 --camber down --inlet 0.5 5507 \
	--row rotor --pitch 0.872664 --stagger 60.8 --outlet 0.6 3507
REFINE = 1
fine.REFINE = 1.5
QUANTITIES = fy:rotor fy:vane
ADAPT_OPTIONS = --frequencies 7 --tolerance 1e-6
RESULTS = adaptation.tsv
include ../../scripts/case.mk
