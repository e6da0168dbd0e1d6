# A stage in 3D against the same stage in 2D.
# seconds: 22
# quick: yes

options=("$(input cases/stage/case.ini)" -s time.harmonics=2)
cascade-geo --size 0.3 --around 20 --refine 0.9 --first-layer 0.015 --growth 2.5 --gap 0.4 \
    --row stator --pitch 1.2 --stagger 25 --camber down 4412 --row rotor --pitch 0.8 --stagger -25 4412 >plane.geo
gmsh -v 1 -2 -order 2 -format msh2 plane.geo
awk -f "$(input tests/data/extrude.awk)" plane.msh >solid.msh
for mesh in plane solid; do
    mesh2hdg -q $mesh.msh | tsassemble -q "${options[@]}" | tssolve -q -o $mesh.nc
    options+=(-s boundary.ends.type=symmetry)
done
for k in 0 1 2; do
    verdict 'extruded stage' "rotor's fy, harmonic $k" "$(amplitude fy:rotor $k solid.nc)" "$(amplitude fy:rotor $k plane.nc)" 0.0001% 'the 2D stage'
done
