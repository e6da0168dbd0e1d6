GEO = airfoil.geo
CASE = inverse.ini
RESULTS = optimization.png shape.png recovered.tsv
KNOWN = 0.012, 0.008, -0.004, 0.006, -0.01, -0.003, 0.005, -0.007
include ../../scripts/case.mk

airfoil.geo:
	../../scripts/airfoil-geo --around 24 --layers 8 naca0012 >$@

target.nc: case.ini mesh.nc
	$(TSHDG_BIN)tsassemble $< -s 'design.bumps.values=$(KNOWN)' -i mesh.nc | $(TSHDG_BIN)tssolve -o $@

inverse.ini: case.ini target.nc mismatch
	{ cat $< && printf 'minimize = ' && PATH="$(TSHDG_BIN:%=%:)$$PATH" ./mismatch mesh.nc target.nc airfoil; } >$@

target.tsv: target.nc
	$(TSHDG_BIN)post shape airfoil -i $< -o $@

recovered.tsv: shape.tsv target.tsv
	printf 'x\ty\ty_known\n' >$@
	paste $^ | cut -f 1,2,4 | sed 1d >>$@

clean: clean-inverse
.PHONY: clean-inverse
clean-inverse:
	rm -f airfoil.geo inverse.ini target.nc target.tsv
