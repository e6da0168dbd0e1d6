CASCADE = --size 0.14 --around 30 --y-plus 6 --growth 2.5 --refine $(REFINE) --gap 0.3 --reynolds 259000 \
	--row vane --pitch 0.436332 --chord 0.875 --stagger 7.4 --camber down --inlet 0.5 5507 \
	--row rotor --pitch 0.872664 --stagger 60.8 --outlet 0.6 3507
REFINE = 1
fine.REFINE = 1.5
QUANTITIES = fy:rotor fy:vane.1
COMPARE = fx:rotor fy:rotor
ADAPT_OPTIONS = --frequencies 7 --tolerance 1e-6 --keep rounds
COMPARED = $(foreach count,1 2 3 4 5 6,rounds/$(count).nc) adapted.nc
RESULTS = adaptation.tsv comparison.tsv signals.png frequencies.tsv next-order.tsv
include ../../scripts/case.mk

rounds/%.nc: adaptation.tsv ;

frequencies.tsv: adapted.nc
	post spectrum $(QUANTITIES) -i $< -o $@

# Of the second round, since seven frequencies at order 4 take 12 GB.
next-order.tsv: rounds/2.nc
	post case -i $< | tsassemble - $(FINER) -i $< | tssolve -o rounds/finer.nc
	$(call compare,$< rounds/finer.nc)

.PHONY: clean-rounds
clean: clean-rounds
clean-rounds:
	rm -rf rounds
