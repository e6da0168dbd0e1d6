AIRFOIL = 0012 --around 40 --clustering 0.7 --y-plus 4 --reynolds 6e6 --growth 2.2
RESULTS = spectrum.tsv surface.png history.png
SURFACE_COLUMNS = cp cf y_plus
VARY = flow.alpha=0:12:2
include ../../scripts/case.mk

convergence.tsv: survey $(CASE)
	$(WRITE) ./survey

.PHONY: clean-survey
clean: clean-survey
clean-survey:
	rm -rf runs convergence.tsv
