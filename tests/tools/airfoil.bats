#!/usr/bin/env bats
# scripts/airfoil-geo, judged by the meshes that Gmsh makes of its output.
load geometry

export generator=airfoil-geo
small=(--around 12 --layers 3)

# naca_points CAMBER LAST_COEFFICIENT: 81 points, in Selig's order, of a 12% section on a parabolic mean line.
naca_points() {
    awk -v camber="$1" -v last="$2" 'BEGIN {
        for (k = -40; k <= 40; k++) {
            x = sin(atan2(1, 0) * k / 40) ^ 2
            half = 0.6 * (0.2969 * sqrt(x) - 0.126 * x - 0.3516 * x ^ 2 + 0.2843 * x ^ 3 - last * x ^ 4)
            printf "%.10f %.10f\n", x, 4 * camber * x * (1 - x) + (k < 0 ? half : -half)
        } }'
}

wall_is_naca0012() {
    holds 'for (e = 1; e <= count["airfoil"]; e++) for (k = 0; k < 5; k++) {
            n = node["airfoil", e, k]; s = x[n]
            if (s < 1e-4) continue
            miss = abs(abs(y[n]) - 0.6 * (0.2969 * sqrt(s) - 0.126 * s - 0.3516 * s^2 + 0.2843 * s^3 - 0.1036 * s^4))
            if (miss > worst) worst = miss
        }
        print worst; ok = e > 1 && worst < 1e-6'
}

vertices() {
    airfoil-geo "${small[@]}" "$1" | awk -F '[{,]' '/^Point/ && ++n <= 48 { print $2, $3 }'
}

same_shape() {
    vertices "$1" | paste clean.vertices - |
        awk 'NF != 4 || ($1 - $3) ^ 2 + ($2 - $4) ^ 2 > 1e-12 { bad = 1 } END { exit bad || NR != 48 }'
}

@test "the default mesh has its groups, the formula's wall, a circular far field and mirror symmetry" {
    mesh 4 0012
    holds 'ok = count["airfoil"] == 32 && count["farfield"] == 32 && count["fluid"] == 384'
    wall_is_naca0012
    holds 'ok = 1; for (e = 1; e <= 32; e++) for (k = 0; k < 5; k++) {
            n = node["farfield", e, k]; if (abs(sqrt((x[n] - 0.5)^2 + y[n]^2) - 30) > 1e-8) ok = 0 }'
    holds 'ok = 1; split("4 3 2 1", mirror)
        for (e = 0; e < 384; e++) for (k = 0; k < 4; k++) {
            a = node["fluid", e + 1, k]; b = node["fluid", e + 32 - 2 * (e % 32), mirror[k + 1] - 1]
            if (abs(x[a] - x[b]) + abs(y[a] + y[b]) > 1e-9) ok = 0 }'
    jacobians_are_positive
}

@test "a cambered wall encloses the integral of its thickness along the mean line" {
    mesh 2 --around 64 --layers 4 NACA6409
    # A parabolic edge adds 4/3 of its triangle to the polygon.
    holds 'for (e = 1; e <= count["airfoil"]; e++) {
            a = node["airfoil", e, 0]; b = node["airfoil", e, 1]; m = node["airfoil", e, 2]
            area += (x[a] * y[b] - x[b] * y[a]) / 2
            area += ((x[m] - x[a]) * (y[b] - y[a]) - (y[m] - y[a]) * (x[b] - x[a])) * 2 / 3
        }
        for (s = 0.00005; s < 1; s += 0.0001) {
            slope = 0.12 * (0.4 - s) / (s < 0.4 ? 0.16 : 0.36)
            thickness = 0.9 * (0.2969 * sqrt(s) - 0.126 * s - 0.3516 * s^2 + 0.2843 * s^3 - 0.1036 * s^4)
            exact += thickness * sqrt(1 + slope^2) * 0.0001
        }
        print area, exact; ok = abs(area / exact - 1) < 2e-5'
}

@test "thin, cambered and thick sections are valid" {
    for pair in 1:6401 2:0002 4:0024 5:0001; do
        mesh "${pair%:*}" --refine 0.5 "${pair#*:}"
        jacobians_are_positive
    done
}

@test "--reynolds alone gives a first layer of a seventh of Blasius's at mid-chord" {
    airfoil-geo --around 12 --reynolds 1e6 0012 >mesh.geo
    awk 'NR == 1 { sub(/.*first layer /, ""); exit !(($0 / (5 * sqrt(0.5 / 1e6) / 7) - 1)^2 < 0.02^2) }' mesh.geo
    cascade-geo --pitch 1 --size 0.3 --around 16 --first-layer 0.02 --gap 1 --row a --reynolds 1e4 0012 --row b 0012 >mesh.geo
    [ "$(grep -o 'first layer [0-9.]*' mesh.geo | xargs)" = 'first layer 0.005 first layer 0.02' ]
    refused 2 '--first-layer or --reynolds, not both' --reynolds 1e6 --first-layer 0.01 0012
}

@test "a first layer of 1e-5 has that height and is valid at order 3" {
    mesh 3 --first-layer 1e-5 --around 16 --layers 10 6409
    jacobians_are_positive
    holds 'for (e = 1; e <= 16; e++) {
            a = node["fluid", e, 0]; b = node["fluid", e, 1]; height = sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2)
            if (height > most) most = height }
        ok = most > 0.95e-5 && most < 1.01e-5'
}

@test "one wall unit at Re 5e7 has the flat plate's height and is valid at order 5" {
    mesh 5 --y-plus 1 --reynolds 5e7 --growth 4 --around 16 --clustering 0.3 2412
    jacobians_are_positive
    holds 'a = node["fluid", 5, 0]; b = node["fluid", 5, 1]; height = sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2)
        print height; ok = abs(height / 5.81e-7 - 1) < 0.01'
}

@test "growth sets the ratio of the layers" {
    airfoil-geo --around 12 --first-layer 1e-4 --growth 2.5 0012 | awk -F '[{,]' '
        /^Point/ && n++ % 12 == 0 { x[++rings] = $2 }
        END { ratio = (x[4] - x[3]) / (x[3] - x[2]); print ratio; exit !(ratio > 2.4 && ratio < 2.6) }'
}

@test "less clustering shortens the elements at mid-chord and keeps those at the leading edge short" {
    airfoil-geo --around 48 --layers 3 --clustering 0 0012 | awk -F '[{,]' '
        /^Point/ && n < 25 { if (n++) { step = x - $2; if (step > most) most = step } x = $2 }
        END { print most, step; exit !(most < 0.06 && step < 0.002) }'
}

@test "refining by two keeps every vertex" {
    airfoil-geo "${small[@]}" --refine=2 2412 | awk -F '[{,]' '
        /^Point/ { if (n < 168 && n % 2 == 0 && n % 48 < 24) print $2, $3; n++ }' >fine
    vertices 2412 | paste fine - |
        awk 'NR != 13 && ($1 - $3) ^ 2 + ($2 - $4) ^ 2 > 1e-16 { bad = 1 } END { exit bad || NR != 48 }'
}

@test "an open trailing edge is closed onto the closed formula, with a note" {
    naca_points 0 0.1015 >open.dat
    mesh 4 "${small[@]}" open.dat 2>note
    grep -q 'open.dat: closed a trailing edge that was open by 0.00252' note
    wall_is_naca0012
}

@test "every way of writing coordinates gives the same shape" {
    naca_points 0.03 0.1036 >clean
    vertices clean >clean.vertices
    mkdir variants
    { echo 'NACA 3512, 12% thick'; cat clean; } >variants/title
    { printf 'Title\n41. 41.\n\n'; head -41 clean | tac; echo; tail -41 clean; } >variants/lednicer
    { head -41 clean | tac; tail -41 clean; } >variants/lednicer-uncounted
    { tail -41 clean; head -41 clean; } >variants/from-nose
    { echo 'y/c,x/c'; awk '{ print $2 "," $1 }' clean; } >variants/header
    { echo '# Z (m)  Y (m)  X (m)'; awk '{ print 0, $2, $1 }' clean; } >variants/header-as-comment
    { echo 'x y coordinates'; cat clean; } >variants/title-like-a-header
    tac clean >variants/reversed
    sed p clean >variants/repeated
    sed '$d' clean >variants/unclosed
    sed 's/ /,/' clean >variants/commas
    tr '. ' ',;' <clean >variants/decimal-commas
    sed 's/ /D0\t/; s/$/d+00/' clean >variants/fortran
    tr '\n' '\r' <clean >variants/mac
    { printf '\357\273\277'; sed 's/$/\r/' clean; } >variants/bom-crlf
    { printf 'Profil \351pais\n'; cat clean; } >variants/stray-byte
    awk '{ printf "%.8f %.8f 0\n", 150 * $1 + 7, 150 * $2 }' clean >variants/millimetres
    for file in variants/*; do
        echo "$file"
        same_shape "$file"
    done
    same_shape - <clean
}

@test "names stay text, and the script works through a link" {
    name="a=b 'c' \"d\" \$(touch ran) \\n.dat"
    naca_points 0 0.1015 >"$name"
    ln -s "$BATS_TEST_DIRNAME/../../scripts/airfoil-geo" link
    ./link "${small[@]}" "$name" >airfoil.geo 2>note
    grep -qF "$name" note
    [ ! -e ran ]
}

@test "bad airfoils get one line with the place" {
    naca_points 0 0.1036 >clean
    : >empty
    sed '7s/ .*/ oops/' clean >word
    head -41 clean >half
    sed '20s/ / -1/' clean >crossed
    { echo '41. 41.'; head -41 clean | tac; tail -41 clean | head -30; } >short
    refused 1 'missing: not a readable file' missing
    refused 1 'empty:1: no coordinates' empty
    iconv -t UTF-16 clean >wide
    refused 1 'convert it with iconv -f UTF-16 -t UTF-8' wide
    refused 1 'word:7: expected two numbers' word
    refused 1 'half:41: ' half
    refused 1 'crossed:' crossed
    refused 1 'short:1: announces 41 + 41' short
    refused 1 'no thickness' 2400
    refused 1 'camber needs a position' 2012
    refused 1 'doubles back' 9124
    refused 1 'would fold' 9901
}

@test "bad usage exits 2, and help has an example" {
    refused 2 'one airfoil'
    refused 2 'one airfoil' 0012 0015
    refused 2 'unknown option' --rings 3 0012
    refused 2 'needs a value' 0012 --radius
    refused 2 '--first-layer must be a number' --first-layer 0,01 0012
    refused 2 'whole number' --around 20.5 0012
    refused 2 'shrink outwards' --first-layer 0.5 --layers 100 0012
    refused 2 '--y-plus and --reynolds together' --y-plus 1 0012
    refused 2 'not both' --y-plus 1 --reynolds 1e6 --first-layer 0.01 0012
    refused 2 'not both' --layers 9 --growth 2 0012
    refused 2 '--y-plus must be from 0.86' --y-plus 0.5 --reynolds 5e7 0012
    airfoil-geo --help | grep -q '^Example'
}
