AIRFOIL = 0012 --around 48 --clustering 0.5 --y-plus 10 --reynolds 5.5e6 --growth 2.3 --radius 100
QUANTITIES = cl cm
RESULTS = spectrum.tsv series.png surface.png
include ../../scripts/case.mk
