# The demo against an independent program.
# seconds: 14
# quick: yes

include tests/validation/common/heave-pitch.bash
airfoil 'heave and pitch' 0.11039 0.7927 -72.3
