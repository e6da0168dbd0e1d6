# The demo at order 4, and its pitch alone.
# seconds: 49
# quick: yes

include tests/validation/common/heave-pitch.bash
airfoil 'heave and pitch, order 4' 0.11039 0.7927 -72.3 -s space.order=4
airfoil 'pitch, order 4' 0.12460 0.2824 -60.0 -s space.order=4 -s motion.airfoil.heave=
