# A vibrating cascade on one passage, against four.
# seconds: 4
# quick: yes

build flutter flow.nc
tsassemble -q flutter/case.ini -s zone.fluid.passages=4 -i flutter/mesh.nc | tssolve -q -o flow.nc
verdict 'flutter at 90 degrees' 'work per cycle' "$(mean work flutter/flow.nc)" "$(mean work:blade.1)" 0.1% 'four passages'
