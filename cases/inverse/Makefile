AIRFOIL = --around 24 --layers 8 naca0012
CASE = .made/inverse.ini
RESULTS = optimization.png shape.png recovered.tsv
KNOWN = 0.012, 0.008, -0.004, 0.006, -0.01, -0.003, 0.005, -0.007
include ../../scripts/case.mk

target.nc: case.ini mesh.nc
	tsassemble $< -s 'design.bumps.values=$(KNOWN)' -i mesh.nc | tssolve -o $@

$(CASE): case.ini target.nc mismatch
	{ cat $< && printf 'minimize = ' && ./mismatch mesh.nc target.nc airfoil; } >$@

target.tsv: target.nc
	post shape airfoil -i $< -o $@

recovered.tsv: shape.tsv target.tsv
	printf 'x\ty\ty_known\n' >$@
	paste $^ | cut -f 1,2,4 | sed 1d >>$@

clean: clean-inverse
.PHONY: clean-inverse
clean-inverse:
	rm -f target.nc target.tsv
