# Rubino's design of a stage in R1234yf.
# seconds: 2100

include tests/validation/common/studies.bash
optimized orc-stage harmonic=4.2% 'mixing=5.2%, and 1.2% as judged'
