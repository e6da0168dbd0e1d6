#!/usr/bin/env bats
# SU2's mesh files, and the curving of straight-sided walls.
# shellcheck disable=SC2016 # the programs are awk's
load common

# Heat crosses both zones of two-zones.su2, where it is exactly u = x.
conducts() {
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[exact]' 'u = x' '[boundary left]' 'type = dirichlet' \
        '[boundary right]' 'type = dirichlet' 'value = 2' '[boundary wall]' 'type = neumann' '[boundary exit]' 'type = sliding' 'partner = entry' >case.ini
    solve "$1" case.ini
    near "$(relative_error)" 0 1e-9
}

# refuses_edit SED PATTERN
refuses_edit() {
    sed "$1" "$DATA/two-zones.su2" >bad.su2
    refuses 1 "bad.su2: $2" mesh2hdg bad.su2
}

# strip COLUMNS 'X, Y' [AWK OPTION]...: layers of quadrilaterals on the boundary "wall". The point is a function of s, which runs
# along the wall from 0 to 1, and of the height h. The first layer is `first` thick, and `cut` cuts each cell in two.
strip() {
    awk -v n="$1" -v layers=6 -v first=0.05 -v top=0.5 "${@:3}" 'function marker(name, count, start, step) {
            print "MARKER_TAG=", name "\nMARKER_ELEMS=", count
            for (k = 0; k < count; k++) print 3, start + k * step, start + (k + 1) * step
        }
        BEGIN {
            pi = atan2(0, -1); w = n + 1
            print "NDIME= 2\nNELEM=", n * layers * (1 + cut)
            for (p = 0; p < w * layers; p++)
                if (p % w < n) print cut ? 5 " " p " " p + 1 " " p + w + 1 "\n5 " p : 9 " " p " " p + 1, p + w + 1, p + w
            print "NPOIN=", w * (layers + 1)
            for (p = 0; p < w * (layers + 1); p++) {
                s = p % w / n; h = p < w ? 0 : first * (top / first) ^ ((int(p / w) - 1) / (layers - 1))
                printf("%.17g %.17g\n", '"$2"')
            }
            print "NMARK= 4"
            marker("wall", n, 0, 1); marker("top", n, w * layers, 1); marker("left", layers, 0, w); marker("right", layers, n, w)
        }' >strip.su2
}

# miss MESH.nc GROUP EXPRESSION: its largest size over the nodes x, y, z of a boundary.
miss() {
    post shape "$2" -i "$1" | awk 'NR > 1 { x = $1; y = $2; z = $3; print ('"$3"') + 0 }' | largest
}

ARC='(1 + h) * cos(2 * (s + s * s / 2)), (1 + h) * sin(2 * (s + s * s / 2))'

@test "every shape reads from the .su2 file that gmsh writes" {
    for shape in 1 2 3 4 5; do
        box box.su2 -setnumber shape $shape -setnumber shear 0.3 -setnumber clockwise $((shape % 2))
        ends=()
        ((shape < 3)) || ends=(--set=boundary.{front,back}.type=symmetry)
        solve - "$DATA/poisson.ini" "${ends[@]}" <box.su2
        near "$(relative_error)" 0 1e-9
    done
}

@test "zones, trailing indices and extra blocks are read, however the file was saved" {
    conducts "$DATA/two-zones.su2"
    [ "$(post info -i flow.nc | awk '$1 == "zone" || $1 == "boundary" { print $2 $3 }' | xargs)" = \
        'zone1(2 zone2(1 left(1 wall(4 exit(1 entry(1 right(1 zone1_wall(2 zone2_wall(2' ]
    { printf '\xef\xbb\xbf' && sed 's/$/\r/; s/^/  /' "$DATA/two-zones.su2" | tr '[:upper:]' '[:lower:]'; } >windows.su2
    conducts windows.su2
    iconv -t UTF-16 "$DATA/two-zones.su2" >wide.su2
    refuses 1 'convert it with iconv -f UTF-16 -t UTF-8' mesh2hdg wide.su2
    sed 's/= left/= l\xe9ft/' "$DATA/two-zones.su2" >latin.su2
    refuses 1 'is not UTF-8; rename it' mesh2hdg latin.su2
    grep -v ZONE "$DATA/two-zones.su2" >joined.su2
    conducts joined.su2
    sed 's/IZONE= 1/IZONE= 7/' "$DATA/two-zones.su2" | mesh2hdg -q - | post info | grep -q 'zone7 (2 elements)'
    sed 's/OFFSET= 0/OFFSET= 1.5/' "$DATA/two-zones.su2" | mesh2hdg - 2>&1 >mesh.nc | grep -q 'warning: .*AOA_OFFSET of 1.5 degrees'
}

@test "a damaged .su2 file is refused with its line" {
    refuses_edit 's/NELEM= 2/NELEM= 3/' 'line 9, in NELEM: there are 2 rows of the 3'
    refuses_edit 's/NELEM= 2/NELEM= 1/' 'line 8, in NELEM: there are more rows than it announces'
    refuses_edit 's/NELEM= 2/NELEM= 2000000000/' 'line 6, in NELEM: a count of 2000000000 is more than the file holds'
    refuses_edit 's/^9 0 1 2 3/9 1 2 3 4/' 'line 42: point 4 does not exist, as NPOIN is 4; number them from 0'
    refuses_edit 's/^9 0 1 2 3/9 0 1 2/' 'line 42, in NELEM: the line has too few numbers'
    refuses_edit 's/^9 0 1 2 3/10 0 1 2 3/' 'line 42, in NELEM: element type 10 does not belong here; check NDIME'
    refuses_edit 's/^0.2D+01/0,2D+01/' "line 39, in NPOIN: found '0,2D\+01' in place of a number"
    refuses_edit 's/= unused/= SEND_RECEIVE/' 'line 25, in MARKER_TAG: the mesh has the halo cells'
    refuses_edit '/^IZONE= 2/,$d' '.*there are 1 zones, and NZONE announces 2'
    refuses_edit 's/^3 1 2/3 0 1/' '1 boundary faces have no name, the first at \(2, 0.5\).*MARKER_TAG'
    printf 'NDIME= 3\nNELEM= 1\n14 0 1 2 3 4\n' >pyramid.su2
    refuses 1 'line 3, in NELEM: pyramids' mesh2hdg pyramid.su2
    for tenths in 2 3 4 5 6 7 8; do
        head -c $(($(wc -c <"$DATA/two-zones.su2") * tenths / 10)) "$DATA/two-zones.su2" >cut.su2
        refuses 1 'cut.su2: line .*write it again' mesh2hdg cut.su2
    done
}

@test "a curved wall nears an ellipse at third order or better, and other boundaries stay" {
    for n in 40 80; do
        strip $n '(2 + h) * cos(2 * (s + s * s / 2)), (1 + h) * sin(2 * (s + s * s / 2))'
        mesh2hdg -q --curve wall strip.su2 -o $n.nc
    done
    coarse=$(miss 40.nc wall 'sqrt(x^2 / 4 + y^2) - 1')
    near "$coarse" 0 '0.1^2 / 8 / 10' # a tenth of the straight wall's miss
    near "$(miss 80.nc wall 'sqrt(x^2 / 4 + y^2) - 1')" 0 "$coarse / 7"
    near "$(miss 80.nc left y)" 0 1e-15
}

@test "corners stay, sharp or mild, and so do straight stretches" {
    for slope in 0.02 0.2 3; do
        strip 10 "s, h + (s > 0.5) * $slope * (s - 0.5)"
        mesh2hdg -q --curve wall strip.su2 -o mesh.nc
        near "$(miss mesh.nc wall "y - (x > 0.5) * $slope * (x - 0.5)")" 0 1e-14
    done
    strip 10 's, h + (s > 0.55) * 0.02'
    mesh2hdg -q --curve wall strip.su2 -o mesh.nc
    near "$(miss mesh.nc wall 'y - (x > 0.6 ? 0.02 : x > 0.5 ? 0.2 * (x - 0.5) : 0)')" 0 1e-14
    strip 12 's < 0.5 ? 2 * s - 1 : (1 + h) * sin(2 * s - 1), s < 0.5 ? 1 + h : (1 + h) * cos(2 * s - 1)'
    mesh2hdg -q --curve wall strip.su2 -o mesh.nc
    near "$(miss mesh.nc wall '(x < 0 ? y : sqrt(x^2 + y^2)) - 1')" 0 '(1 / 6)^2 / 8 / 100'
    # A flat side of one face, between two arcs.
    strip 9 '(s < 0.5 ? -1 : 1) + (0.1 + h) * sin(a = 2.7 * (s - (s < 0.5 ? 4 : 5) / 9)), (0.1 + h) * cos(a)'
    run -0 mesh2hdg --curve wall strip.su2 -o mesh.nc
    [[ $output == *'curved 9 faces, and kept 2 corners: 9 degrees at (-1, 0.1), 9 degrees at (1, 0.1)'* ]]
    near "$(miss mesh.nc wall '(x^2 < 1) * (y - 0.1)')" 0 1e-14
    bump='(x > 1 && x < 2) * (sqrt(sqrt((1.69 - (x - 1.5)^2)^2)) - 1.2)'
    strip 30 "x = 3 * s, h + $bump"
    mesh2hdg -q --curve wall strip.su2 -o mesh.nc
    near "$(miss mesh.nc wall "y - $bump")" 0 2e-6
    strip 8 "$ARC"
    mesh2hdg -q --curve wall --corner 5 strip.su2 -o mesh.nc
    near "$(miss mesh.nc wall 'sqrt(x^2 + y^2) - 1')" '2 / 9 * (2 * (1.5 - 7 / 8 - 49 / 128))^2 / 2' 1e-3
}

@test "a boundary layer bends with its wall, inside a bend and outside, in quadrilaterals and triangles" {
    for cut in 0 1; do
        for point in "$ARC" "${ARC//+ h/- h}"; do
            strip 12 "$point" -v first=1e-7 -v layers=25 -v cut=$cut
            run -0 mesh2hdg --curve wall strip.su2 -o mesh.nc
            [[ $output != *warning* ]]
            near "$(miss mesh.nc wall 'sqrt(x^2 + y^2) - 1')" 0 '(4 / 12)^2 / 8 / 50' # a fiftieth of the straight wall's
        done
    done
}

@test "where elements would fold, the wall is left straighter, with a warning" {
    strip 12 "$ARC" -v first=0.001 -v top=0.005
    run -0 mesh2hdg --curve wall strip.su2 -o mesh.nc
    [[ $output == *'warning: the wall is left straighter at '* ]]
    run -0 mesh2hdg --curve wall,top strip.su2 -o mesh.nc
    [[ $output != *warning* ]]
    refuses 1 "strip.su2: --curve: unknown boundary 'wal'; did you mean 'wall'" mesh2hdg --curve wal strip.su2
    box box.msh -order 2
    refuses 1 'order 2 already' mesh2hdg --curve top box.msh
}

@test "in 3D, a sphere and a cylinder become round, planes stay plane, and periodic sides still match" {
    printf '%s\n' 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 2, 2}; Sphere(2) = {0, 0, 0, 1}; BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}' \
        'ball() = Surface In BoundingBox{-0.1, -0.1, -0.1, 1.1, 1.1, 1.1}; floor() = Surface In BoundingBox{-1, -1, -0.1, 3, 3, 0.1};' \
        'rest() = Surface{:}; rest() -= {ball(), floor()}; Physical Surface("ball") = ball(); Physical Surface("floor") = floor();' \
        'Physical Surface("rest") = rest(); Physical Volume("fluid") = {1}; Mesh.MeshSizeMax = 0.3;' >ball.geo
    gmsh -v 1 -3 ball.geo -o ball.su2 >/dev/null
    mesh2hdg -q --curve ball ball.su2 -o mesh.nc
    near "$(miss mesh.nc ball 'sqrt(x^2 + y^2 + z^2) - 1')" 0 2e-3 # the flat faces miss by 2e-2
    near "$(miss mesh.nc floor z)" 0 1e-12

    printf '%s\n' 'Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {2, 0, 0}; Point(5) = {0, 2, 0};' \
        'Circle(1) = {2, 1, 3}; Line(2) = {3, 5}; Circle(3) = {5, 1, 4}; Line(4) = {2, 4}; Curve Loop(1) = {1, 2, 3, -4}; Plane Surface(1) = {1};' \
        'Transfinite Curve{1, 3} = 7; Transfinite Curve{2, 4} = 13 Using Progression 2.5; Transfinite Surface{1}; Recombine Surface{1};' \
        'part[] = Extrude{0.2, 0.1, 1}{Surface{1}; Layers{3}; Recombine;}; Physical Volume("fluid") = {part[1]}; Physical Surface("hub") = {part[2]};' \
        'Physical Surface("rest") = {part[{3:5}]}; Physical Surface("front") = {1}; Physical Surface("back") = {part[0]};' >pipe.geo
    gmsh -v 1 -3 pipe.geo >/dev/null
    run -0 mesh2hdg --curve hub pipe.msh -o mesh.nc
    [[ $output != *warning* ]]
    near "$(miss mesh.nc hub 'sqrt((x - 0.2 * z)^2 + (y - 0.1 * z)^2) - 1')" 0 1e-4
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[space]' 'order = 1' '[boundary hub]' 'type = dirichlet' \
        '[boundary rest]' 'type = neumann' '[boundary front]' 'type = periodic' 'partner = back' >case.ini
    tsassemble -q case.ini -i mesh.nc -o system.nc
}

@test "tsassemble advises on a wall of straight faces, and curving it lowers the error of a flow" {
    # A free vortex between two arcs, at Mach 0.3 on the inner one.
    printf '%s\n' '[flow]' 'equations = euler' '[fluid]' 'gas_constant = 1' '[boundary wall]' 'type = wall' '[boundary top]' 'type = wall' >case.ini
    for section in initial exact 'boundary left]\ntype = farfield\n;' 'boundary right]\ntype = farfield\n;'; do
        printf '[%b]\n%s\n%s\n%s\n' "$section" 'density = (1 + 0.018*(1 - 1/(x^2 + y^2)))^2.5' \
            'pressure = (1 + 0.018*(1 - 1/(x^2 + y^2)))^3.5/1.4' 'velocity = -0.3*y/(x^2 + y^2), 0.3*x/(x^2 + y^2)'
    done >>case.ini
    strip 16 '(1 + h) * cos(s), (1 + h) * sin(s)' -v layers=3 -v first=0.15
    mesh2hdg -q strip.su2 -o mesh.nc
    run -0 tsassemble case.ini -i mesh.nc -o system.nc
    [[ $output == *"'wall' is a curve of straight faces, whose kinks of up to 3.6 degrees"*"order = 1"*"--curve 'wall'"* ]]
    tssolve -q -i system.nc -o flow.nc
    straight=$(relative_error)
    run -0 tsassemble case.ini -s space.order=1 -i mesh.nc -o system.nc
    [[ $output != *warning* ]]
    mesh2hdg -q --curve wall,top strip.su2 -o mesh.nc
    run -0 tsassemble case.ini -i mesh.nc -o system.nc
    [[ $output != *warning* ]]
    tssolve -q -i system.nc -o flow.nc
    near "$(relative_error)" 0 "$straight / 50"
}
