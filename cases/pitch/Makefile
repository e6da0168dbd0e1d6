AIRFOIL = --around 16 --layers 12 0012
include ../../scripts/case.mk
