# The MDM nozzle on SU2's mesh.
# seconds: 6
# quick: yes

include tests/validation/common/su2.bash
adopt mdm-nozzle coolprop_nozzle wall 2 's/y (in|out)let/y \1flow/; s/y axis/y symmetry/'
verdict "SU2's nozzle" 'mass flow over the throat' "$(calculate "$(mean mass_flow:outflow su2/flow.nc) / 0.0084")" 4313.22 0.1% 'exact in 1D'
