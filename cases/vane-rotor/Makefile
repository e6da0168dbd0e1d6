CASCADE = --size 0.3 --around 20 --refine 0.9 --first-layer 0.015 --growth 2.5 --gap 0.4 \
	--row vane --pitch 0.6 0012 --row rotor --pitch 1.2 --stagger -45 --camber down 4412
QUANTITIES = fy:rotor fy:vane
ADAPT_OPTIONS = --frequencies 4
RESULTS = adaptation.tsv
include ../../scripts/case.mk
