#!/usr/bin/env bats
# scripts/cascade-geo, judged by the meshes that Gmsh makes of its output.
load geometry

export generator=cascade-geo
ls89=$BATS_TEST_DIRNAME/../../cases/ls89/ls89.dat
coarse=(--size 0.15 --growth 3)

# ellipse: 160 points with half-axes 1 and 0.1 about (3, 2), turned by -0.8 radians and starting on a flank.
ellipse() {
    awk 'BEGIN { for (k = 0; k < 160; k++) { t = 1 + atan2(0, -1) * k / 80; u = cos(t); v = 0.1 * sin(t)
        printf "%.10f %.10f\n", 3 + u * cos(0.8) + v * sin(0.8), 2 - u * sin(0.8) + v * cos(0.8) } }'
}

# sides_match PITCH [PREFIX]: each node of the upper side lies that far above one of the lower side.
sides_match() {
    holds 'lower = "'"${2:-}"'lower"; upper = "'"${2:-}"'upper"; ok = count[lower] > 4 && count[lower] == count[upper]
        for (e = 1; e <= count[lower]; e++) for (k = 0; (lower, e, k) in node; k++) {
            a = node[lower, e, k]; b = node[upper, e, k]
            if (abs(x[b] - x[a]) + abs(y[b] - y[a] - '"$1"') > 1e-10) ok = 0 }'
}

# mesh_rows ORDER ARGUMENTS...: as mesh, but calls a row's surface NAME_fluid, since holds knows groups only by name.
mesh_rows() {
    mesh "$@"
    sed -i -E 's/^(2 [0-9]+ ".*)"$/\1_fluid"/' mesh.msh
}

# plane GROUP PITCH PARTNER: the group is that long, and its nodes have exactly the x of the partner's first.
plane() {
    holds 'g = "'"$1"'"; ok = count[g] > 1
        for (e = 1; e <= count[g]; e++) {
            for (k = 0; (g, e, k) in node; k++) if (x[node[g, e, k]] != x[node["'"$3"'", 1, 0]]) ok = 0
            span += y[node[g, e, 1]] - y[node[g, e, 0]] }
        ok = ok && abs(span - '"$2"') < 1e-14'
}

# The vertices of the wall, which are the first points of a geometry.
wall() {
    cascade-geo "${coarse[@]}" --around 32 "$@" | awk -F '[{,]' '/^Point/ && ++n <= 32 { print $2, $3 }'
}

same_wall() {
    wall "$@" | paste clean.wall - |
        awk 'NF != 4 || ($1 - $3) ^ 2 + ($2 - $4) ^ 2 > 1e-12 { bad = 1 } END { exit bad || NR != 32 }'
}

@test "the LS89 passage has about a thousand valid elements, matching sides and a first layer of 3 wall units" {
    mesh 3 --pitch 0.0575 --y-plus 3 --reynolds 1e6 "$ls89"
    holds 'ok = count["fluid"] > 800 && count["fluid"] < 1200'
    sides_match 0.0575
    jacobians_are_positive
    holds 'for (k = 0; k < 4; k++) for (e = 1; e <= count["blade"]; e++) on_wall[node["blade", e, k]] = 1
        for (e = 1; e <= count["fluid"]; e++) {
            a = node["fluid", e, 0]; b = node["fluid", e, 1]
            if (a in on_wall && abs(sqrt((x[a] - x[b])^2 + (y[a] - y[b])^2) / (6.59e-5 * 0.06842) - 1) < 0.01) good++ }
        ok = good > 40 && good == count["blade"]'
}

@test "an ellipse keeps its place and shape, between straight planes, and the elements fill the rest of the passage" {
    ellipse >blade
    mesh 2 --pitch 1.5 --inlet 0.5 --outlet 0.25 --size 0.1 blade
    holds 'for (e = 1; e <= count["blade"]; e++) for (k = 0; k < 3; k++) {
            n = node["blade", e, k]; u = (x[n] - 3) * cos(0.8) - (y[n] - 2) * sin(0.8)
            v = (x[n] - 3) * sin(0.8) + (y[n] - 2) * cos(0.8)
            miss = abs(u^2 + 100 * v^2 - 1) / sqrt(4 * u^2 + 40000 * v^2); if (miss > worst) worst = miss }
        print worst; ok = e > 30 && worst < 3e-5'
    holds 'half = sqrt(cos(0.8)^2 + 0.01 * sin(0.8)^2); ok = count["inlet"] > 1 && count["outlet"] > 1
        for (e = 1; e <= count["inlet"]; e++) if (abs(x[node["inlet", e, 2]] - (2 - half)) > 1e-3) ok = 0
        for (e = 1; e <= count["outlet"]; e++) if (abs(x[node["outlet", e, 2]] - (3.5 + half)) > 1e-3) ok = 0'
    # A parabolic edge adds 4/3 of its triangle to the polygon.
    holds 'for (e = 1; e <= count["fluid"]; e++) {
            corners = ("fluid", e, 8) in node ? 4 : 3; part = 0
            for (k = 0; k < corners; k++) {
                a = node["fluid", e, k]; b = node["fluid", e, (k + 1) % corners]; m = node["fluid", e, corners + k]
                part += (x[a] * y[b] - x[b] * y[a]) / 2
                part += ((x[m] - x[a]) * (y[b] - y[a]) - (y[m] - y[a]) * (x[b] - x[a])) * 2 / 3 }
            area += abs(part) }
        exact = 1.5 * (x[node["outlet", 1, 0]] - x[node["inlet", 1, 0]]) - 0.1 * atan2(0, -1)
        print area, exact; ok = abs(area - exact) < 1e-5'
}

@test "a staggered compressor blade has its sharp trailing edge in place, and thin layers that are valid at orders 1 and 5" {
    for order in 1 5; do
        mesh "$order" "${coarse[@]}" --pitch 1.7454 --chord 2 --stagger 60.8 --y-plus 1 --reynolds 1e7 3507
        jacobians_are_positive
    done
    sides_match 1.7454
    holds 'n = node["blade", 1, 0]; ok = abs(x[n] - 0.975719) + abs(y[n] - 1.745844) < 2e-6'
}

@test "a mirrored blade is valid in a narrow passage with close planes" {
    awk '!/^#/ { print $1, -$2 }' "$ls89" >mirrored
    mesh 4 "${coarse[@]}" --pitch 0.035 --inlet 0.05 --outlet 0.05 mirrored
    jacobians_are_positive
    sides_match 0.035
}

@test "the wake has smaller elements than the flow beside it" {
    mesh 1 --pitch 1.5 --size 0.1 0012
    holds 'for (e = 1; e <= count["fluid"]; e++) {
            n = node["fluid", e, 0]; if (x[n] < 1.2 || x[n] > 1.9) continue
            if (abs(y[n]) < 0.1) wake++; else if (abs(y[n] - 0.4) < 0.1) beside++ }
        print wake, beside; ok = beside > 0 && wake > 2 * beside'
}

@test "refining by two keeps the wall's vertices" {
    wall --pitch 1 2412 >clean.wall
    cascade-geo "${coarse[@]}" --around 32 --refine 2 --pitch 1 2412 |
        awk -F '[{,]' '/^Point/ && ++n <= 64 && n % 2 { print $2, $3 }' | diff - clean.wall
}

@test "any start, direction, unit or stagger of the coordinates gives the same wall" {
    grep -v '^#' "$ls89" >clean
    wall --pitch 0.0575 clean >clean.wall
    { tail -n +71 clean; head -71 clean; } | tac | tr '. ' ',;' >shifted
    same_wall --pitch 0.0575 shifted
    awk '{ printf "%.6f %.6f\n", 1000 * $1, 1000 * $2 }' clean >millimetres
    same_wall --pitch 0.0575 --chord 0.068423 millimetres
    awk 'BEGIN { for (k = -60; k <= 60; k++) { x = sin(atan2(1, 0) * k / 60) ^ 2
        printf "%.12f %.12f\n", x, (k < 0 ? 0.15 : -0.15) * sqrt(x) * (1 - x) } }' >level
    wall --pitch 1 --stagger 30 level >clean.wall
    awk '{ printf "%.12f %.12f\n", sqrt(0.75) * $1 - $2 / 2, $1 / 2 + sqrt(0.75) * $2 }' level | same_wall --pitch 1 -
}

@test "a blunt trailing edge is closed at the middle of its base, with a note" {
    awk 'BEGIN { for (k = -40; k <= 40; k++) { x = sin(atan2(1, 0) * k / 40) ^ 2
        print x, (k < 0 ? 0.15 : -0.15) * sqrt(x) * (1 - 0.96 * x) - 0.5 * x } }' >blunt
    mesh 3 "${coarse[@]}" --pitch 1 blunt 2>note
    grep -q 'blunt: closed a trailing edge' note
    holds 'n = node["blade", 1, 0]; ok = abs(x[n] - 1) + abs(y[n] + 0.5) < 1e-9'
    jacobians_are_positive
}

@test "bad rows get one line with the cure" {
    grep -v '^#' "$ls89" >clean
    head -140 clean >part
    sed '50s/ .*/ 0.02/' clean >stray
    refused 1 'the blades overlap; raise --pitch above 0.0233' --pitch 0.02 clean
    refused 1 'nearly touch' --pitch 0.125 0012
    refused 1 'give --pitch in the units of the chord of 0.06842' --pitch 57.5 clean
    refused 1 'part:140: the points end' --pitch 0.0575 part
    refused 1 'stray:' --pitch 0.0575 stray
    refused 2 'give --pitch' 0012
    refused 2 'give one blade' --pitch 1
    refused 2 'room for a first layer of 0.056' --pitch 0.0575 --first-layer 0.1 clean
    refused 2 'more than 100000 elements' --pitch 1 --refine 20 0012
    cascade-geo --help | grep -q '^Example'
}

@test "three coarse rows are valid, each with its own groups and pitch, between straight planes" {
    mesh_rows 3 --size 0.3 --around 20 --refine 0.9 --first-layer 0.015 --growth 2.5 --gap 0.4 \
        --row front --pitch 1.25 --stagger 20 --camber down 4412 --row rotor --pitch 1 --stagger -45 4412 \
        --row rear --pitch 0.8 --stagger 20 --camber down 4412
    jacobians_are_positive
    holds 'for (g in count) { groups++; if (g ~ /_fluid/ && count[g] > 90 && count[g] < 160) coarse++ }
        ok = groups == 18 && coarse == 3 && count["front"] == 18 && count["rotor"] == 18 && count["rear"] == 18'
    sides_match 1.25 front_
    sides_match 1 rotor_
    sides_match 0.8 rear_
    plane inlet 1.25 inlet
    plane front_exit 1.25 rotor_entry
    plane rotor_entry 1 front_exit
    plane rotor_exit 1 rear_entry
    plane rear_entry 0.8 rotor_exit
    plane outlet 0.8 outlet
}

@test "equal rows share no nodes, even where they coincide" {
    mesh_rows 2 --size 0.3 --around 16 --first-layer 0.02 --pitch 1 --gap 1 --row a 0012 --row b 0012
    holds 'for (key in node) { split(key, part, SUBSEP); if (part[1] ~ /^a/) in_a[node[key]] = 1 }
        for (key in node) { split(key, part, SUBSEP); if (part[1] ~ /^b/ && node[key] in in_a) shared++ }
        ok = !shared && abs(y[node["a_exit", 1, 0]] - y[node["b_entry", 1, 0]]) < 1e-12'
}

@test "a row has its own chord, shift and sizes, and the interface lies midway with the size of the wake" {
    mesh_rows 1 --around 20 --y-plus 20 --reynolds 1e5 --row a --pitch 1 --size 0.1 0012 \
        --row b --pitch 3 --chord 2 --size 0.3 --first-layer 0.02 --gap 0.6 --shift 0.7 --outlet 3 - < <(
            awk 'BEGIN { for (k = -40; k <= 40; k++) { x = sin(atan2(1, 0) * k / 40) ^ 2
                print 5 + x, (k < 0 ? 0.15 : -0.15) * sqrt(x) * (1 - x) } }')
    holds 'tail = node["b", 1, 0]
        ok = abs(x[node["a_exit", 1, 0]] - 1.3) + abs(x[tail] - 3.6) + abs(y[tail] - 0.7) < 1e-3'
    holds 'ok = count["a_exit"] >= 17 && count["b_entry"] >= 51 && count["outlet"] < 8'
    holds 'for (e = 1; e <= count["b_fluid"]; e++) if (x[node["b_fluid", e, 0]] > 5) far++
        print far; ok = far > 4 && far < 60'
}

@test "--camber mirrors a blade that bulges the other way, before the stagger" {
    wall --pitch 1 --stagger -30 4412 | awk '{ y[NR] = -$2; x[NR] = $1 }
        END { for (k = 33; k > 1; k--) printf "%.12f %.12f\n", x[(k - 1) % 32 + 1], y[(k - 1) % 32 + 1] }' >mirrored
    wall --pitch 1 --stagger 30 --camber down 4412 | paste mirrored - |
        awk '($1 - $3) ^ 2 + ($2 - $4) ^ 2 > 1e-5 { bad = 1 } END { exit bad || NR != 32 }'
    wall --pitch 0.0575 "$ls89" >clean.wall
    awk '!/^#/ { printf "%s %.12f\n", $1, -$2 }' "$ls89" | wall --pitch 0.0575 --camber up - | paste clean.wall - |
        awk 'NR == 1 { rise = $4 - $2 } ($1 - $3) ^ 2 + ($4 - $2 - rise) ^ 2 > 1e-12 { bad = 1 }
            END { exit bad || NR != 32 }'
}

@test "rows that cannot be joined get one line with the place and the cure" {
    local first=(--size 0.3 --around 16 --first-layer 0.02 --pitch 1 --row a 0012)
    refused 2 'the rows overlap; give row b a --gap from 0.04 to 40' "${first[@]}" --row b --gap -0.1 0012
    refused 2 'row b: the gap is too narrow for the chord of 10' "${first[@]}" --row b --chord 10 --gap 0.2 0012
    refused 2 'the gap is not a number' "${first[@]}" --row b --gap wide 0012
    refused 2 'or widen the --gap' "${first[@]}" --row b --gap 0.05 0012
    refused 2 'give row b a --gap' "${first[@]}" --row b 0012
    refused 2 'row a: no row comes before this one' "${first[@]}" --gap 1 --row b 0012
    refused 2 'row a: only the last row has an --outlet' "${first[@]}" --outlet 1 --row b 0012
    refused 2 'row b: only the first row has an --inlet' "${first[@]}" --row b --gap 1 --inlet 1 0012
    refused 2 'a already names an earlier row' "${first[@]}" --row a 0012
    refused 2 'a_exit already names a part of row a' "${first[@]}" --row a_exit 0012
    refused 2 'inlet already names the inlet' --row inlet 0012
    refused 2 "--row '0012': give a name" --row 0012
    refused 2 'row b: give one blade' "${first[@]}" --row b --gap 1
    refused 2 'row a: give one blade' "${first[@]}" 4412
    refused 2 '0012 comes before the first --row' 0012 --row a 0012
    refused 2 'row b: row a already reads standard input' --row a - --row b -
    refused 1 'row b: absent: not a readable file' "${first[@]}" --row b --gap 1 absent
    refused 2 'row a: --camber must be up or down' "${first[@]}" --camber left
    refused 2 'start each with --row' --pitch 1 --gap 1 0012
}
