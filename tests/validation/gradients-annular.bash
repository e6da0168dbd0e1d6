# Gradients of a small 3D stage, with ten models and boundary conditions.
# seconds: 39
# quick: yes

# The walls are unresolved, which does not affect the agreement of a gradient with its differences.
include tests/validation/common/annular-gradients.bash
stage=$(input cases/annular-stage)

# tiny [OPTION OF THE ROTOR]...: leaves mesh.nc, the stage in 40 elements.
tiny() {
    passage-mesh --order 2 --hub "$stage/hub.dat" --shroud 0.25 --size 0.9 --around 8 --layers 1 --inlet 0.4 --outlet 0.4 --gap 0.012 \
        --row rotor --blades 36 --chord 0.05 --stagger -45,-56 --camber down "$@" 4408 \
        --row stator --blades 46 --chord 0.04 --stagger 18 4410 | mesh2hdg -q - -o mesh.nc
}

# variant NAME OBJECTIVE [KEY=VALUE]...: on mesh.nc, at a shape that is not the file's, for a move along the meridian and one
# round the axis, the speed, and the back pressure.
variant() {
    local keys=(flow.equations=navier-stokes flow.viscosity=0.005 boundary.outlet.pressure=100300 space.order=1 time.harmonics=0
        'design.rotor.move=meridional, theta' design.rotor.values=0.0003 design.speed.type=number design.speed.key=zone.rotor.rpm "${@:3}")
    tsassemble -q "$stage/case.ini" "${keys[@]/#/--set=}" -i mesh.nc | tssolve -q --force -o flow.nc
    checks "small stage, $1" flow.nc "$2" rotor.2 rotor.15 speed back
}

walls=(boundary.{rotor,stator}_{hub,shroud}.type=wall boundary.rotor_shroud.rpm=0) euler=(flow.equations=euler flow.viscosity=)
tiny
variant Euler 'mean(torque:rotor)' "${euler[@]}"
variant 'Euler with shock capturing' 'mean(pressure_ratio)' "${euler[@]}" flow.shock_capturing=on zone.rotor.rpm=11000
variant 'standing shroud' 'mean(power)' "${walls[@]}"
variant rans-sa 'mean(total_to_total_efficiency)' flow.equations=rans-sa flow.viscosity=0.002 "${walls[@]}"
variant rans-sst 'mean(entropy_generation)' flow.equations=rans-sst flow.viscosity=0.002 "${walls[@]}"
variant Peng-Robinson 'mean(mass_temperature_ratio)' fluid.model=peng-robinson fluid.substance=CO2 zone.rotor.rpm=4500
variant 'inlet profile' 'mean(wheel_mass_flow:outlet)' 'boundary.inlet.total_pressure=table(r, 0.17, 100800, 0.22, 101400, 0.26, 101000)' \
    'boundary.inlet.angle=100*(r - 0.2)' boundary.outlet.radial_equilibrium=mean
variant 'reflecting ends' 'mean(fx:stator)' boundary.{inlet,outlet}.reflecting=on 'boundary.inlet.angle=100*(r - 0.2)'
variant sliding 'amplitude(torque:stator, 36*speed/60)' time.harmonics=1
tiny --tip-gap 0.002 --end-growth 10
variant 'tip gap' 'mean(torque:rotor)' "${walls[@]}"
