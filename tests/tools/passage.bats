#!/usr/bin/env bats
# scripts/passage-mesh, judged by exact volumes and by the places of its nodes.
load geometry

export generator=passage-mesh
sizes=(--size 0.35 --layers 2)
annulus=(--hub 3 --shroud 4 "${sizes[@]}")

# volume_is EXPRESSION TOLERANCE: it is the square of the norm of u = 1.
volume_is() {
    printf '[flow]\nequations = convection-diffusion\ndiffusivity = 1\n[space]\norder = 2\n[initial]\nu = 1\n[exact]\nu = 1\n' >case.ini
    printf '[boundary %s]\ntype = dirichlet\nvalue = 1\n' blade hub shroud inlet outlet lower upper >>case.ini
    mesh2hdg -q mesh.msh | tsassemble -q case.ini | tssolve -q | post error |
        awk "NR == 2 { pi = atan2(0, -1); print miss = \$3^2 - ($1) } END { exit NR != 2 || miss^2 > ($2)^2 }"
}

# places GROUP: x, r and theta of the nodes of a surface.
places() {
    awk -v wanted="\"$1\"" '/^\$/ { section = $1; next }
        section == "$PhysicalNames" && $1 == 2 && $3 == wanted { tag = $2 }
        section == "$Nodes" { place[$1] = sprintf("%.17g %.17g %.17g", $2, sqrt($3^2 + $4^2), atan2($4, $3)) }
        section == "$Elements" && $4 == tag { for (k = 6; k <= NF; k++) if (!seen[$k]++) print place[$k] }' mesh.msh
}

# everywhere GROUP CONDITION, of x and r.
everywhere() {
    places "$1" | awk "{ x = \$1; r = \$2 } !($2) { print; bad = 1 } END { exit bad || NR < 9 }"
}

# sides_match PREFIX BLADES: each node of the upper side is one of the lower side, turned by a pitch.
sides_match() {
    awk -v blades="$2" 'NR == FNR { x[++n] = $1; r[n] = $2; theta[n] = $3 + 2 * atan2(0, -1) / blades; next }
        { for (k = 1; k <= n; k++) found += ($1 - x[k])^2 + ($2 - r[k])^2 + ($3 - theta[k])^2 < 1e-28 }
        END { exit n < 9 || found != n || FNR != n }' <(places "$1lower") <(places "$1upper")
}

rings() {
    places "$1" | awk '{ printf "%.17g %.12f\n", $1, $2 }' | sort -u
}

# sections FORMAT: ellipses of half-axes 0.5 and 0.05 on nine cylinders, twisted from 20 to 65 degrees.
sections() {
    awk -v format="$1" 'BEGIN { pi = atan2(0, -1)
        for (r = 2.8; r < 4.41; r += 0.2) { a = (20 + 45 * (r - 2.8) / 1.6) * pi / 180; print "section"
            for (k = 0; k < 80; k++) { u = 0.5 * cos(1 + k * pi / 40); v = 0.05 * sin(1 + k * pi / 40)
                x = u * cos(a) - v * sin(a); theta = (u * sin(a) + v * cos(a)) / r
                if (format == "xyz") printf "%.12f %.12f %.12f\n", x, r * cos(theta), r * sin(theta)
                else printf "%.10f,%.10f,%.10f\n", 100 * r, theta * 180 / pi, 100 * x } } }'
}

@test "a twisted blade with gaps and wall layers displaces its exact volume, between sides that match" {
    passage-mesh "${annulus[@]}" --blades 24 --stagger 10,65 --inlet-at -1 --outlet-at 1.2 --tip-gap 0.1 --hub-gap 0.05 \
        --first-layer 0.02 --order 4 0012 >mesh.msh
    # The closed section's area is 0.680883 times its thickness.
    volume_is '2.2 * pi * (4^2 - 3^2) / 24 - 0.680883 * 0.12 * 0.85' 5e-5
    sides_match '' 24
    everywhere blade 'r > 3.05 - 1e-14 && r < 3.9 + 1e-14'
    [ "$(rings inlet | cut -d ' ' -f 1 | uniq)" = -1 ]
}

@test "3D sections give the same mesh in any columns and units, on a conical hub" {
    sections xyz >blade.dat
    printf '%s\n' '-1 2.9' '1 3.1' >hub.dat
    passage-mesh --hub hub.dat --shroud 4 --size 0.25 --layers 2 --blades 20 --inlet-at -1 --outlet-at 1 blade.dat >mesh.msh
    volume_is 'pi * (2 * 4^2 - (3.1^3 - 2.9^3) / 0.3) / 20 - pi * 0.5 * 0.05' 1e-4
    everywhere hub '(r - 3 - 0.1 * x)^2 < 1e-28'
    everywhere shroud '(r - 4)^2 < 1e-28'
    sides_match '' 20
    places blade >clean
    sections other | tac | sed 's/$/\r/' >blade.csv
    printf 'x;r\n100,0;310,0\n-100,0;290,0\n' >hub.csv
    passage-mesh --hub hub.csv --shroud 4 --size 0.25 --layers 2 --blades 20 --inlet-at -1 --outlet-at 1 --scale 0.01 \
        --columns r,degrees,x - <blade.csv >mesh.msh
    places blade | paste clean - | awk 'NF != 6 || ($1 - $4)^2 + ($2 - $5)^2 + ($3 - $6)^2 > 1e-10 { bad = 1 } END { exit bad }'
}

@test "a header decides the columns of sections and of end walls" {
    mesh() { passage-mesh --shroud 4 --size 0.5 --layers 1 --order 1 --blades 20 --inlet-at -1 --outlet-at 1 "$@" >mesh.msh; }
    sections xyz >blade.dat
    printf '%s\n' '-1 2.9' '1 3.1' >hub.dat
    mesh --hub hub.dat blade.dat
    places blade >clean
    printf '%s\n' 'radius [m];z [m]' '2,9;-1' '3,1;1' >hub.csv
    { echo 'Z Y X'; awk 'NF == 3 { $0 = $3 " " $2 " " $1 } 1' blade.dat; } >reversed.dat
    { echo '"r","theta (deg)","x"'; sections other | awk -F , -v OFS=, -v CONVFMT=%.12f 'NF == 3 { $1 /= 100; $3 /= 100 } 1'; } >degrees.csv
    for file in reversed.dat degrees.csv; do
        mesh --hub hub.csv "$file"
        places blade | paste clean - | awk 'NF != 6 || ($1 - $4)^2 + ($2 - $5)^2 + ($3 - $6)^2 > 1e-10 { bad = 1 } END { exit bad || !NR }'
    done
    refused 1 'degrees.csv:1: the header names the columns x,r,degrees, and --columns others' "${annulus[@]}" --blades 20 --columns x,y,z degrees.csv
    sed '1s/.*/x r rtheta/' reversed.dat >arc.dat
    refused 1 'arc.dat:1: the header names a column that is none of' "${annulus[@]}" --blades 20 arc.dat
}

@test "rows have their own pitches and nodes, and the same rings at their interface" {
    printf '%s\n' '-2 4.2' '0 4' '4 3.9' >shroud.dat
    passage-mesh "${sizes[@]}" --hub 3 --shroud shroud.dat --order 2 --chord 0.8 --end-layer 0.1 \
        --row rotor --blades 36 --stagger -40,-50 --camber down --tip-gap 0.05 4412 \
        --row stator --blades 46 --stagger 20 --gap 0.3 --hub-gap 0.06 4412 2409 >mesh.msh
    sides_match rotor_ 36
    sides_match stator_ 46
    [ "$(rings rotor_exit)" = "$(rings stator_entry)" ]
    [ "$(rings rotor_exit | cut -d ' ' -f 1 | uniq | wc -l)" = 1 ]
    awk 'NR == FNR { if (NR == 1 || $1 > back) back = $1; next } FNR == 1 || $1 < front { front = $1 }
        END { exit (front - back - 0.3)^2 > 0.005^2 }' <(places rotor) <(places stator)
    mesh2hdg -q mesh.msh | post info | awk '$1 == "zone" || $1 == "boundary" { print $2 }' | paste -s -d ' ' >names
    [ "$(<names)" = 'rotor stator rotor rotor_hub rotor_shroud inlet rotor_exit rotor_lower rotor_upper stator stator_hub stator_shroud stator_entry outlet stator_lower stator_upper' ]
}

@test "Gmsh finds the Jacobians of a thin transonic rotor positive" {
    cd "$BATS_TEST_DIRNAME/../../cases/rotor37"
    passage-mesh --blades 36 --hub hub.dat --shroud shroud.dat --columns x,r,theta --tip-gap 0.000356 --size 0.35 --layers 2 \
        --first-layer 0.001 --growth 6 --end-growth 8 --order 2 blade.dat >"$BATS_TEST_TMPDIR/mesh.msh"
    cd "$BATS_TEST_TMPDIR"
    jacobians_are_positive
}

@test "a case's Makefile meshes its PASSAGE, and again when a file of that changes" {
    printf '%s\n' '-2 3' '2 3' >hub.dat
    printf '%s\n' 'PASSAGE = --blades 24 --hub hub.dat --shroud 4 --size 0.5 --layers 1 0012' "include $(copy-case --rules)" >Makefile
    make -s mesh.nc
    make -q mesh.nc
    touch -d '1 minute' hub.dat
    run ! make -q mesh.nc
}

@test "bad input gets one line with the place and the cure" {
    sections xyz >blade.dat
    row=("${annulus[@]}" --blades 20)
    refused 2 'give --blades' "${annulus[@]}" 0012
    refused 2 'give --hub' --blades 20 --shroud 4 0012
    refused 2 'give a blade' "${row[@]}"
    refused 2 'the shroud is not outside the hub' --blades 20 --hub 3 --shroud 2 0012
    refused 2 'the gaps take over half the span' "${row[@]}" --tip-gap 0.6 0012
    refused 2 '--inlet-at must be between' "${row[@]}" --inlet-at 0 0012
    refused 2 'one chord, stagger and profile for each of the 3 --radii' "${row[@]}" --radii 3,3.5,4 --stagger 10,20 0012
    refused 2 '--stagger is for profiles' "${row[@]}" --stagger 10 blade.dat
    refused 2 '--columns must be' "${row[@]}" --columns x,r,z blade.dat
    refused 2 'row b: give a --gap' "${row[@]}" --row a 0012 --row b 0012
    refused 2 'row b: it begins at x = ' "${row[@]}" --row a blade.dat --row b blade.dat
    refused 2 'a_hub already names' "${row[@]}" --row a 0012 --row a_hub 0012
    refused 1 'the blades overlap' "${annulus[@]}" --blades 200 0012
    refused 1 'would fold' --blades 40 --hub 3 --shroud 4 --size 0.35 --stagger -70,70 --layers 1 --order 1 0012
    refused 1 'blade.dat:2: this point' "${row[@]}" --scale 1000 blade.dat
    refused 1 'do not mix' "${row[@]}" blade.dat 0012
    refused 1 'meets that of blade.dat:2' "${row[@]}" blade.dat blade.dat
    head -n 243 blade.dat >short.dat
    refused 1 'short.dat: the sections reach only from -20% to 20%' "${row[@]}" short.dat
    sed '30s/ [^ ]*$//' blade.dat >bad.dat
    refused 1 'bad.dat:30: expected three numbers' "${row[@]}" bad.dat
    printf '%s\n' '-1 3' '0.5 3' >hub.dat
    refused 1 'hub.dat: the line runs from x = -1 to 0.5' --blades 20 --shroud 4 --hub hub.dat 0012
    printf '%s\n' '-3 3' '1 3' '0 3' '3 3' >hub.dat
    refused 1 'hub.dat:3: x stands still or turns back' --blades 20 --shroud 4 --hub hub.dat 0012
    refused 1 'none.dat: not a readable file' --blades 20 --shroud 4 --hub none.dat 0012
}
