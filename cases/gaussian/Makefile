GEOMETRIC_ORDER = 1
QUANTITIES = u@0.5,0.5 u@0.75,0.55
include ../../scripts/case.mk

all: error.tsv
