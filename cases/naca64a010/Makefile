AIRFOIL = --around 48 --clustering 0.5 --growth 1.8 naca64a010.dat
OBJECTIVES = mean(cd) mean(cl)
FINER = -s space.order=3
include ../../scripts/case.mk

# The common period holds five of the slower cycles. The first lets the start die away.
marched.nc: $(CASE) mesh.nc
	tsassemble $< -i mesh.nc -s time.scheme=dirk22 -s time.start=steady \
		-s time.steps=400 -s time.periods=2 | tssolve -o $@

.PHONY: clean-march
clean: clean-march
clean-march:
	rm -f marched.nc
