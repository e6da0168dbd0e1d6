# Gradients of a steady airfoil.
# seconds: 3
# quick: yes

include tests/validation/common/heave-pitch.bash
include tests/validation/common/gradients.bash
variables airfoil flow.alpha flow.mach
solve heave-pitch "${DESIGNS[@]}" -s time.harmonics=0 -s motion.airfoil.heave= -s motion.airfoil.pitch= -s flow.alpha=3
gradients 'steady airfoil' 'mean(cl)/mean(cd)' alpha mach
