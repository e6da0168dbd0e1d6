# NASA's flat plate with SST.
# seconds: 26
# quick: yes

include tests/validation/common/flat-plate.bash
plate 'flat plate, SST' SST _sstv 0.002697 0.002858 -s flow.equations=rans-sst -s 'flow.turbulence_intensity=sqrt(6e-9)/0.2' -s flow.viscosity_ratio=0.009
