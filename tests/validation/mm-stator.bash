# A supersonic 3D stator in MM, on a table and on the equation of state.
# seconds: 300

name='MM stator' flow=mm-stator/flow.nc
build mm-stator
verdict "$name" 'last residual' "$(post history -i $flow | pick residual | tail -n 1)" 0 1e-10 'the default tolerance'
verdict "$name" 'shortfall of the least Mach number along the exit from 1' "$(excess 1 "$(post span outlet mach -i $flow | pick mach | least)")" 0 0 supersonic
verdict "$name" 'net mass flow, over inlet and outlet' "$(net_flow $flow inlet outlet)" 0 1e-8 exact
tsassemble -q mm-stator/case.ini -s fluid.model=helmholtz -s fluid.substance=MM -i mm-stator/mesh.nc | tssolve -q -o exact.nc
verdict "$name" 'largest relative error in density' "$(paste <(field density exact.nc) <(field density $flow) | largest 'b / a - 1')" 0 1e-3 'the equation of state'
