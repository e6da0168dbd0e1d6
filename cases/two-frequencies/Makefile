AIRFOIL = 0012 --refine 0.75
RESULTS = adaptation.tsv errors.png
ADAPT_OPTIONS = --frequencies 10 --tolerance 1e-5 --keep rounds
include ../../scripts/case.mk

# The common period is 25. The first two let the start die away.
marched.nc: $(CASE) mesh.nc
	tsassemble $< -i mesh.nc -s time.frequencies= -s time.frequency=1/25 -s time.scheme=dirk33 \
		-s time.start=steady -s time.steps=500 -s time.periods=3 | tssolve -o $@

errors.tsv: compare adaptation.tsv marched.nc
	$(WRITE) ./compare

errors.png: errors.gp errors.tsv
	$(WRITE) gnuplot -d $<

.PHONY: clean-rounds
clean: clean-rounds
clean-rounds:
	rm -rf rounds marched.nc errors.tsv
