include ../../scripts/case.mk
