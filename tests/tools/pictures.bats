#!/usr/bin/env bats
# Passages rebuilt for ParaView, pictures of fields and meshes, and what post says of blade rows.
# shellcheck disable=SC2016 # the programs are awk's
load common

setup_file() {
    export GOOD=$BATS_FILE_TMPDIR
    gmsh -v 1 -2 "$DATA/ducts.geo" -o "$GOOD/ducts.msh" >/dev/null
    mesh2hdg -q "$GOOD/ducts.msh" -o "$GOOD/ducts.nc"
    tsassemble -q "$DATA/ducts.ini" -i "$GOOD/ducts.nc" -o "$GOOD/waves.nc"
    box "$GOOD/box.msh"
    mesh2hdg -q "$GOOD/box.msh" -o "$GOOD/box.nc"
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[space]' 'order = 2' \
        '[boundary bottom]' 'type = periodic' 'partner = top' '[boundary left]' 'type = dirichlet' \
        '[boundary right]' 'type = dirichlet' >"$GOOD/strip.ini"
}

# strip [TSASSEMBLE OPTION]...: a system on the unit square, periodic along y.
strip() {
    tsassemble -q "$GOOD/strip.ini" -i "$GOOD/box.nc" "$@"
}

# points FIELD [PART]: from a .vtu file, a row for each point with its x, y, z, value and passage.
points() {
    awk -v field="$1" -v part="${2:-1}" '/Name=/ { split($0, parts, "\""); name = parts[4]; n = 0; next } /</ { name = "" }
        name == "position" { at[n++] = $0 }
        name == "offsets" { while (count < $1) cell[count++] = n + 0; n++ }
        name == "passage" { passage[n++] = $1 }
        name == field { print at[n + 0], $part, passage[cell[n + 0]]; n++ }'
}

# worst EXPRESSION: its largest size over rows of x, y, z, u and passage; nothing if there are none.
worst() {
    awk "BEGIN { pi = atan2(0, -1) } { x = \$1; y = \$2; u = \$4; passage = \$5; print ($1) + 0 }" | largest
}

# reach CONDITION: the least and the greatest y of the rows that meet it.
reach() {
    awk -v OFMT=%.12g "$1"' { print sprintf("%.9f", $2) + 0 }' | sort -g | sed -n '1p; $p' | xargs
}

moments() {
    awk -F '"' '/timestep/ { printf "%.9g\n", $2 }' "$1" | xargs
}

# grey FILE.png: the lightness of every twentieth pixel each way, as rows of column, line and value.
grey() {
    gnuplot -d -e "set table; plot '$1' binary filetype=png every 20:20 using (0.2*\$1 + 0.7*\$2 + 0.1*\$3) with image" |
        awk '/^ *[0-9]/ { print $1, $2, $3 }'
}

# labels FILE.svg: its texts, in one line.
labels() {
    sed -n '/<text>/ { s/<[^>]*>//g; s/^\s*//p }' "$1" | xargs -d '\n'
}

@test "travelling waves are rebuilt on the passages of both rows, which stay side by side" {
    for t in 0.13 7.77 -3.1; do
        post vtk --passages 4 --time "$t" -i "$GOOD/waves.nc" | points u >rebuilt
        near "$(worst "u - x*cos(2*pi*y/1.2) - sin(2*pi*(y - 2*($t))/0.8)" <rebuilt)" 0 0.02
        [ "$(reach '$1 < 0.99' <rebuilt)" = '0 4.8' ]
        read -r low high < <(reach '$1 > 1.01' <rebuilt)
        near "$high" "$low + 4.8" 1e-7
        near "$low" 0 0.4000001
        # Each point lies in the passage whose number it has.
        near "$(worst "x < 0.99 ? (y/1.2 - passage + 0.5) : x > 1.01 ? (y - 2.4 - 2*($t))/0.8 - passage + 0.5 : 0" <rebuilt)" 0.5 1e-9
    done
    post vtk --time 1 -i "$GOOD/waves.nc" | points u >own
    [ "$(reach '$1 < 0.99' <own) $(reach '$1 > 1.01' <own)" = '0 1.2 4.4 5.2' ]
}

@test "a sector gives the same passages as its single one" {
    tsassemble -q "$DATA/ducts.ini" -s zone.front.passages=3 -s zone.rear.passages=2 -i "$GOOD/ducts.nc" |
        post vtk --passages 2 --time 0.9 | points u >sector
    near "$(worst 'u - x*cos(2*pi*y/1.2) - sin(2*pi*(y - 1.8)/0.8)' <sector)" 0 0.02
    post vtk --passages 2 --time 0.9 -i "$GOOD/waves.nc" | points u >single
    diff <(awk '{ printf "%.5f %.5f %d\n", $1 + 9, $2 + 9, $5 }' single | sort) <(awk '{ printf "%.5f %.5f %d\n", $1 + 9, $2 + 9, $5 }' sector | sort)
}

@test "a series spans the time in which its picture repeats" {
    # The rows see the frequencies 2/0.8 and 2/1.2, and from rest only the first is seen.
    post vtk --samples 4 -i "$GOOD/waves.nc" -o own.pvd
    [ "$(moments own.pvd)" = '0 0.3 0.6 0.9' ]
    post vtk --samples 4 --passages 2 -i "$GOOD/waves.nc" -o rest.pvd
    [ "$(moments rest.pvd)" = '0 0.1 0.2 0.3' ]
    strip -s zone.fluid.velocity=0,4 -s 'initial.u=x^2' | post vtk --samples 2 --passages 1 -o steady.pvd
    [ "$(moments steady.pvd)" = '0 0.125' ]
    read -r low _ < <(points u <steady_0001.vtu | reach 1)
    near "${low#-}" 0.5 1e-12
}

@test "each vibrating blade is where its phase angle puts it" {
    strip -s time.frequency=1 -s time.harmonics=1 -s boundary.bottom.phase_angle=50 -s 'motion.left.surge=0.05*cos(2*pi*t)' |
        post vtk --passages 5 --time 0.2 | points u | awk '$1 < 0.06' >blades
    [ "$(reach 1 <blades)" = '0 5' ]
    near "$(worst 'x - 0.05*cos(2*pi*(0.2 + (passage - 1)*50/360))' <blades)" 0 1e-12
}

@test "marches, adjoints and 3D flows repeat too" {
    strip -s time.scheme=bdf2 -s time.step=0.25 -s time.end=1 -s zone.fluid.velocity=0,3 -s boundary.left.value=t -s boundary.right.value=t -s flow.source=1 |
        tssolve -q -j 1 | post vtk --passages 2 | points u >marched
    near "$(worst 'u - 1' <marched)" 0 1e-8
    [ "$(reach 1 <marched)" = '0 2' ]
    # A source at x sends the fraction 1 - x of itself to the left.
    strip -s boundary.right.value=1 | tssolve -q -j 1 | tsadjoint solve -q -j 1 'mean(flux:left)' -o adjoint.nc
    post vtk --passages 3 -i adjoint.nc | points adjoint_u >adjoint
    near "$(worst 'u - 1 + x' <adjoint)" 0 1e-8
    [ "$(reach 1 <adjoint)" = '0 3' ]
    post plot field adjoint_u --view 0,1,0,0.1 -i adjoint.nc -o adjoint.svg
    [[ $(labels adjoint.svg) == *' 0.8 1 adjoint_u'* ]]
    box cube.msh -setnumber shape 4
    mesh2hdg -q cube.msh | tsassemble -q "$GOOD/strip.ini" -s boundary.front.type=neumann -s boundary.back.type=neumann -s time.frequency=1 -s time.harmonics=1 \
        -s boundary.bottom.phase_angle=-72 -s 'initial.u=z*cos(2*pi*(t - y/5))' -o cube.nc
    post vtk --passages 4 --time 0.3 -i cube.nc | points u >cube
    near "$(worst 'u - $3*cos(2*pi*(0.3 - y/5))' <cube)" 0 0.01
    [ "$(reach 1 <cube)" = '0 4' ]
    refuses 1 '3D.*post vtk' post plot field u -i cube.nc -o cube.png
}

@test "info gives each row's waves" {
    post info -i "$GOOD/waves.nc" | grep -A 3 '^row  *front' >rows
    diff - rows <<'END'
row          front: velocity (0, 0), pitch 1.2 along (0, 1), 1 passage
  frequency  2.5, wavenumber 1.25, phase lag 180 degrees
row          rear: velocity (0, 2), pitch 0.8 along (0, 1), 1 passage
  frequency  1.66666667, wavenumber -0.8333333, phase lag 120 degrees
END
}

@test "error and surface follow each row's own instants and motion" {
    # Two rows that do not meet. Each is uniform, with a frequency that never repeats with the other's.
    local rate='2*pi*(1 + floor(x)*(sqrt(2) - 1))'
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' "source = -$rate*sin($rate*t)" '[space]' 'order = 1' \
        '[zone front]' 'frequency = 1' 'harmonics = 2' '[zone rear]' 'velocity = 0, 2' 'frequency = sqrt(2)' 'harmonics = 1' \
        '[boundary inlet]' 'type = dirichlet' 'value = cos(2*pi*t)' '[boundary outlet]' 'type = dirichlet' 'value = cos(2*pi*sqrt(2)*t)' \
        '[boundary front_exit]' 'type = neumann' '[boundary rear_entry]' 'type = neumann' '[exact]' "u = cos($rate*t)" >apart.ini
    sed -n '/_lower/,+2p' "$DATA/ducts.ini" >>apart.ini
    tsassemble -q apart.ini -s time.oversampling=1 -i "$GOOD/ducts.nc" | tssolve -q -j 1 -o flow.nc
    read -r _ error norm < <(post error -i flow.nc | tail -n 1)
    near "$error" 0 1e-8
    near "$norm" 'sqrt((1.2 + 0.8) / 2)' 1e-12
    post surface outlet -i flow.nc | sed 1d >faces
    [ "$(cut -f 1 faces | uniq | wc -l)" -eq 3 ]
    near "$(worst '$7 - cos(2*pi*sqrt(2)*$1)' <faces)" 0 1e-8
    near "$(worst '$3 - 2*$1 - 2.8' <faces)" 0.35 0.05
    strip -s zone.fluid.velocity=0,4 | tssolve -q -j 1 | post surface left --time 2 | sed 1d >steady
    near "$(worst '$3 - 8.5' <steady)" 0.45 0.05
}

@test "a picture has the field's value at each pixel, in colours that lighten evenly" {
    # The axes' frame has its corner at the pixel (105, 70), and this view has 330 pixels to a unit.
    post plot field u --time 0.13 --view 0,2,-5,-3 --range -3,3 -i "$GOOD/waves.nc" -o waves.png
    grey waves.png | awk 'BEGIN { pi = atan2(0, -1) } { x = ($1 - 104.5)/330; y = ($2 - 69.5)/330 - 5 }
        x > 0.02 && x < 1.98 && y > -4.98 && y < -3.02 { print x*cos(2*pi*y/1.2) + sin(2*pi*(y - 0.26)/0.8), $3 }' >pairs
    read -r count correlation < <(gnuplot -d -e 'set print "-"; stats "pairs" nooutput; print STATS_records, STATS_correlation')
    [ "$count" -gt 900 ]
    near "$correlation" 1 0.003
}

# bats test_tags=long
@test "the colour range leaves out a singular point, and keeps a smooth peak" {
    box fine.msh -setnumber nx 30 -setnumber ny 30 -setnumber shape 2
    mesh2hdg -q fine.msh -o fine.nc
    tsassemble -q "$GOOD/strip.ini" -s 'initial.u=100 + 10*x + 1e4*exp(-6e4*((x - 31/60)^2 + (y - 31/60)^2))' -i fine.nc -o spike.nc
    post vtk -i spike.nc | points u | awk '$4 > 200 { seen = 1 } END { exit !seen }'
    post plot field u --view 0,1,0.25,0.75 -i spike.nc -o spike.svg
    [[ $(labels spike.svg) =~ \ 100\ 101\ .*\ 109\ 110\ u ]]
    strip -s 'initial.u=100 + 10*x^2*y^2' -s space.order=4 | post plot field u --view 0,1,0.5,1 -o peak.svg
    [[ $(labels peak.svg) =~ \ 109(\ 110)?\ u ]]
}

@test "a GIF has a frame for each sample" {
    post plot field u -q --samples 3 --view 0,2,0,0.1 -i "$GOOD/waves.nc" -o waves.gif
    # Each frame has a block that gives its delay.
    [ "$(od -A n -v -t x1 waves.gif | tr -d '\n' | grep -o ' 00 21 f9 04 .. .. .. .. 00 2c' | wc -l)" -eq 3 ]
}

@test "a mesh is drawn near its body, with the names of its boundaries" {
    printf '%s\n' 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 50}; Disk(2) = {0, 0, 0, 0.5};' \
        'BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Mesh.MeshSizeMin = 10;' \
        'Physical Curve("body") = Curve In BoundingBox{-1, -1, -1, 1, 1, 1}; all[] = Abs(Boundary{Surface{3};});' \
        'Physical Curve("all") = all[]; Physical Surface("fluid") = {3};' >ring.geo
    gmsh -v 1 -2 ring.geo >/dev/null
    mesh2hdg -q ring.msh -o ring.nc
    post plot mesh -i ring.nc -o near.svg
    [[ $(labels near.svg) =~ ^-1\ -0.5\ 0\ 0.5\ 1\  && $(labels near.svg) == *body* ]]
    post plot mesh --view -60,60,-60,60 -i ring.nc -o far.svg
    [[ $(labels far.svg) == '-60 -40 '*'body all'* ]]
}

@test "what cannot be shown is refused, with the cure" {
    refuses 1 'tsassemble' post vtk --passages 2 -i "$GOOD/box.nc"
    tsassemble -q "$DATA/poisson.ini" -i "$GOOD/box.nc" -o plain.nc
    refuses 1 'no periodic sides.*type = periodic' post vtk --passages 2 -i plain.nc
    refuses 1 'no periodic sides' post plot field u --passages 2 -i plain.nc -o x.png
    refuses 1 'nothing to show.*--view' post plot field u --view 5,6,0,1 -i plain.nc -o x.png
    refuses 1 "unknown field 'flux'" post plot field flux -i plain.nc -o x.png
    refuses 1 'ask for less' post vtk --passages 1000000 -i "$GOOD/waves.nc"
    refuses 1 'nearer time' post vtk --passages 1 --time 1e15 -i "$GOOD/waves.nc"
    refuses 2 'X0,X1,Y0,Y1' post plot mesh --view 0,1,1,0 -i plain.nc -o x.png
    refuses 2 'LO,HI' post plot field u --range 1 -i plain.nc -o x.png
    refuses 2 'no use for --range' post plot mesh --range 0,1 -i plain.nc -o x.png
    refuses 2 'no use for --passages' post series flux:left --passages 2 -i plain.nc
    refuses 2 'NAME.gif' post plot field u --samples 3 -i "$GOOD/waves.nc" -o x.png
    refuses 2 '.png, .svg or .gif' post plot mesh -i plain.nc
    [ ! -e x.png ]
}

@test "contours lie at even levels of the range" {
    strip -s 'initial.u=x^2' | post plot field u --view 0,1,0,1 --range 0,1 --contours 3 -o lines.png
    gnuplot -d -e 'set table; plot "lines.png" binary filetype=png every 1:200 using ($1 + $2 + $3) with image' >pixels
    # Along one row of the frame, which starts at the pixel 105 and is 660 wide.
    mapfile -t found < <(awk '$2 > 300 && $2 < 500 && $1 > 110 && $1 < 760 && $3 < 30 { print (($1 - 104) / 660)^2 }' pixels)
    [ ${#found[@]} -eq 3 ]
    for k in 0 1 2; do near "${found[k]}" "($k + 1) / 4" 0.005; done
}

@test "a loop sets a load against its motion, and axes have their units" {
    solve "$GOOD/box.msh" "$DATA/plate.ini"
    near "$(post series pitch cl --time 0.3 -i flow.nc | awk 'END { print $2 }')" '2 * sin(0.3 * pi)' 1e-12
    near "$(amplitude heave:bottom 1)" 0.01 1e-14
    refuses 1 'pitch:top: there is no such .motion' post series pitch:top -i flow.nc
    post plot loop pitch fy power -i flow.nc -o loop.svg
    [[ $(labels loop.svg) == *'fy (ρ∞ U∞² L)'*'pitch (degree)'*'power (ρ∞ U∞³ L)'* ]]
    post plot indicator -i flow.nc -o indicator.svg
    [[ $(labels indicator.svg) == *'indicator in fluid (U∞/L)'*'frequency (U∞/L)'* ]]
    refuses 1 'a loop needs three times' post plot loop cl cd --time 0 -i flow.nc -o loop.png

    solve "$GOOD/box.msh" "$DATA/plate.ini" -s time.scheme=bdf2 -s time.steps=8 -s time.periods=1
    near "$(post series pitch cl -i flow.nc | awk '$1 == 0.25 { print $2 }')" 'sqrt(2)' 1e-12
    post plot loop heave cl -i flow.nc -o loop.png
}

@test "a surface's curve is broken between the pieces of its boundary, and only there" {
    printf '%s\n' '[flow]' 'equations = convection-diffusion' 'diffusivity = 1' '[boundary exit]' 'type = sliding' 'partner = entry' >case.ini
    printf '[boundary %s]\ntype = dirichlet\nvalue = x + y\n' left right wall >>case.ini
    solve "$DATA/two-zones.su2" case.ini
    mkdir fake && printf '#!/bin/sh\ncat\n' >fake/gnuplot && chmod +x fake/gnuplot
    PATH=$PWD/fake:$PATH post plot surface zone1_wall -i flow.nc -o script.svg
    [ "$(sed -n '/^plot/,/^e$/p' script.svg | grep -c '^$')" -eq 1 ]
}

# spinning: leaves wave.nc, a free vortex with a wave of 5 nodal diameters, in the two rows of annulus.geo.
spinning() {
    local density='density=1.4 + 0.1*r*cos(5*theta + 3*x - 1.2*t)' velocity='velocity=0.4, -0.2*z/r^2, 0.2*y/r^2'
    gmsh -v 1 -3 -order 3 "$DATA/annulus.geo" -setnumber rows 2 -setnumber nt1 4 -setnumber nt2 3 -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh | tsassemble -q "$DATA/annuli.ini" -s space.order=3 -s 'zone.stator.frequencies=0.6/pi' -s 'zone.rotor.frequencies=0.25 - 0.6/pi' \
        -s "initial.$density" -s "boundary.inlet.$density" -s "initial.$velocity" -s "boundary.inlet.$velocity" -o wave.nc
}

@test "passages round an axis turn with their row, and so do their vectors" {
    spinning
    for passages in 3 99; do
        post vtk --passages $passages --time 4.3 -i wave.nc -o wave.vtu
        near "$(points density <wave.vtu | worst 'u - 1.4 - 0.1*sqrt(y^2 + $3^2)*cos(5*atan2($3, y) + 3*x - 1.2*4.3)')" 0 1e-3
        near "$(points velocity 3 <wave.vtu | worst 'u - 0.2*y/(y^2 + $3^2)')" 0 1e-3
    done
    [ "$(points density <wave.vtu | awk '$1 < 0.49 { front[$5] } $1 > 0.51 { rear[$5] } END { for (k in front) f++; for (k in rear) r++; print f, r }')" = '12 16' ]
    near "$(post vtk --time 5 -i wave.nc | points density | awk '$1 > 0.51 { printf "%.9f\n", atan2($3, $2) }' | sort -g | sed -n 1p)" '0.3 + pi/2' 1e-6
    [[ $(post info -i wave.nc) == *'stator: 0 rpm, 12 blades'*'nodal diameter 5, phase lag 150 degrees'* ]]
}

# like A.png B.png: the largest difference of their lightness, of 255, in the middle of the picture.
like() {
    paste <(grey "$1") <(grey "$2") | awk '$1 > 150 && $1 < 500 && $2 > 100 && $2 < 380 { e = ($3 - $6)^2; most = e > most ? e : most; n++ } END { if (n) print sqrt(most) }'
}

# bats test_tags=long
@test "a picture from blade to blade is the flat one of its cylinder, and one from the side is the mean" {
    spinning
    printf '%s\n' '[flow]' 'equations = euler' '[space]' 'order = 6' '[initial]' 'pressure = 1' 'velocity = 0, 0' >flat.ini
    printf '[boundary %s]\ntype = farfield\n' left right top bottom >>flat.ini
    flat() {
        tsassemble -q flat.ini -s "initial.density=$1" -i "$GOOD/box.nc" | post plot field density --view 0,1,0,1 --range 1,2 -o flat.png
    }
    post plot field density --span 0.6 --time 4.3 --view 0,1,0,1 --range 1,2 -i wave.nc -o cut.png
    flat '1.4 + 0.13*cos(5*y/1.3 + 3*x - 1.2*4.3)'
    near "$(like cut.png flat.png)" 0 2
    tsassemble -q "$DATA/annuli.ini" -s 'initial.density=r + 0.3*x + 0.1*cos(24*theta)^2' -s space.order=3 -i <(mesh2hdg -q mesh.msh) -o side.nc
    post plot field density --meridional --view 0,0.5,1,1.5 --range 1,2 -i side.nc -o cut.png
    flat '1.05 + y/2 + 0.15*x'
    near "$(like cut.png flat.png)" 0 2
    refuses 2 'from 0 at the hub' post plot field density --span 50 -i wave.nc -o cut.png
    refuses 2 'leave out --span' post plot field density --span 0.5 --meridional -i wave.nc -o cut.png
    refuses 1 '2D, and has no span' post plot field u --span 0.5 -i "$GOOD/waves.nc" -o cut.png
}

@test "a sector of more than half the wheel fills a picture from blade to blade" {
    gmsh -v 1 -3 "$DATA/annulus.geo" -setnumber blades1 5 -setnumber nx 1 -setnumber nr1 1 -o mesh.msh >/dev/null
    mesh2hdg -q mesh.msh | tsassemble -q "$DATA/annulus.ini" -s space.order=1 -s zone.rotor.passages=4 |
        post plot field density --span 0.5 --view 0,0.5,-0.25,0.25 --range 1,2 -o cut.png
    near "$(grey cut.png | awk '$1 > 150 && $1 < 500 && $2 > 100 && $2 < 380 && $3 > most { most = $3 } END { print most }')" 100 50
}
