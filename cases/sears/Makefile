AIRFOIL = 0001 --around 48 --layers 16 --first-layer 0.002 --radius 100
QUANTITIES = cl cm
include ../../scripts/case.mk
