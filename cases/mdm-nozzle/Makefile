FLUID = MDM --temperature 490:560 --density 3:120
RESULTS = axis.tsv pressures.png states.png
include ../../scripts/case.mk

axis.tsv: flow.nc
	post surface axis -i $< -o $@

pressures.png: pressures.gp axis.tsv
	$(WRITE) gnuplot -d $<
