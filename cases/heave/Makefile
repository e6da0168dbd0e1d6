AIRFOIL = 0012 --radius 100
GEOMETRIC_ORDER = 4
QUANTITIES = fy power
RESULTS = integrals.tsv series.png history.png
include ../../scripts/case.mk

# The vertical impulse and the work, by the trapezoidal rule.
integrals.tsv: series.tsv
	awk -v OFS='\t' -v OFMT=%.12g 'NR > 2 { impulse += ($$1 - t) * ($$2 + f) / 2; work += ($$1 - t) * ($$3 + p) / 2 } \
		{ t = $$1; f = $$2; p = $$3 } END { print "impulse", "work"; print impulse, work }' $< >$@
