# Gradients of the heaving and pitching airfoil, at one frequency and at two.
# seconds: 500

include tests/validation/common/heave-pitch.bash
include tests/validation/common/gradients.bash
variables airfoil flow.reynolds
DESIGNS+=(-s design.swing.type=number -s design.swing.values=5)
solve heave-pitch "${DESIGNS[@]}" -s 'motion.airfoil.pitch=swing*sin(2*pi*t/5)'
gradients 'heave and pitch' 'mean(cd)' reynolds swing
solve heave-pitch "${DESIGNS[@]}" -s 'motion.airfoil.pitch=swing*sin(2*pi*t*sqrt(3)/5)' -s 'time.frequencies=1/5, sqrt(3)/5' -s space.order=2
gradients 'heave at f, pitch at sqrt(3) f' 'amplitude(cl,sqrt(3)/5)' reynolds swing
