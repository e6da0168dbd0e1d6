#!/usr/bin/env bats
# Fluids, their tables and their queries.
load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    lutgen build -q MM --temperature 450:560 --density 5:200 -o mm.nc
    export TABLE=$PWD/mm.nc
}

# property COLUMN FLUID HEADER ROW [OPTION]...
property() {
    printf '%s\n' "$3" "$4" | lutgen query -q "$2" "${@:5}" |
        awk -v name="$1" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k == name) column = k } END { print $column }'
}

# ask FLUID LINE...
ask() {
    printf '%s\n' "${@:2}" | lutgen query "$1"
}

# Rubino (2019) gives the two compressibility factors, and Span and Wagner the triple point.
@test "queries have their columns and published values" {
    [ "$(ask MM 'T rho' | tr '\t' ' ')" = 'T rho p e h s c cp cv dpdrho_e dpde_rho Z' ]
    near "$(property Z MM 'p T' '1643183 530.28')" 0.64 1e-6
    near "$(property Z "$TABLE" 'T p' '530.28 1643183')" 0.64 1e-6
    near "$(property Z mdm 'p T' '1508579 592.3')" 0.598 1e-6
    near "$(property p CO2 T 216.592 --saturation)" 517950 50
    near "$(property T CO2 p 517964.3433 --saturation)" 216.592 1e-6
    near "$(property mu "$TABLE" 'T rho' '500 20' --transport)" "$(property mu MM 'T rho' '500 20' --transport)" 1e-10
    near "$(property T_bubble MDM:0.5,MM:0.5 p 1e5 --saturation --model peng-robinson)" 390 10
    ask MDM 'p T' '1508579 592.3' 2>log >/dev/null
    grep -q 'warning: 592.3 K is above the 575 K' log
}

@test "a fluid's file gives the values of its formula" {
    fluid=$DATA/van-der-waals.json r='8.314462618 / 0.04'
    near "$(property Z "$fluid" 'T rho' '300 40')" '1 / (1 - 0.1 / 3) - 1.125 * 0.1 / 2' 1e-9
    near "$(property cv "$fluid" 'T rho' '400 40')" "$r * (1.5 + 0.4 + 30 / 400)" 1e-9
    near "$(property h "$fluid" 'T rho' '400 1e-9')" "$r * (250 + 35 + 30 * log(4 / 3))" 1e-5
    lutgen build -q "$fluid" --temperature 130:300 --density 1:700 -o table.nc
    near "$(property Z table.nc 'T rho' '300 40')" '1 / (1 - 0.1 / 3) - 1.125 * 0.1 / 2' 1e-6
    { printf '\xef\xbb\xbf[' && cat "$fluid" && echo ']'; } >'exported, a:b.json'
    near "$(property Z 'exported, a:b.json' 'T rho' '300 40')" "$(property Z "$fluid" 'T rho' '300 40')" 0
}

# At a low pressure, the heavy species condenses when its partial pressure is its vapour pressure.
@test "unlike species mix, though their dome has no critical point among their states" {
    cubic=(--model peng-robinson)
    light=$DATA/van-der-waals.json
    near "$(property Z "$light:0.99,CO2:0.01" 'p T' '10 400' "${cubic[@]}")" 1 1e-6
    refuses 1 'one phase at all its states' lutgen query "$light:0.99,CO2:0.01" "${cubic[@]}" --saturation <<<$'T\n230'
    dew=$(property p R1234yf:0.5,"$light":0.5 T 220 --saturation "${cubic[@]}")
    near "$dew" "2 * $(property p R1234yf T 220 --saturation "${cubic[@]}")" "0.03 * $dew"
    lutgen build -q "$light:0.8,CO2:0.2" "${cubic[@]}" --temperature 217:300 --density 10:600 -o table.nc
    near "$(property rho table.nc 'p T' '1e7 280')" "$(property rho "$light:0.8,CO2:0.2" 'p T' '1e7 280' "${cubic[@]}")" 1e-3
}

@test "a broken fluid is refused by name" {
    fluid=$DATA/van-der-waals.json
    head -n 9 "$fluid" >bad.json
    refuses 1 'bad.json: line 10.*broken JSON' ask bad.json
    sed 's/HelmholtzPower/HelmholtzMagic/' "$fluid" >bad.json
    refuses 1 "bad.json: EOS.0..alphar.0.: unknown term type 'ResidualHelmholtzMagic'" ask bad.json
    sed 's/"d": .1, /"d": [/' "$fluid" >bad.json
    refuses 1 "alphar.0.: 'd' has 6 entries, and needs 7" ask bad.json
    sed 's/"molar_mass": 0.04/"molar_mass": "heavy"/' "$fluid" >bad.json
    refuses 1 'molar_mass must be a number' ask bad.json
    sed 's/-1.125/1.125/' "$fluid" >bad.json
    refuses 1 'saturation line .* cannot be traced' ask bad.json
    refuses 1 "'Steam' is neither a file nor a built-in fluid" ask Steam
    refuses 1 'needs the model peng-robinson' ask MM:0.5,MDM:0.5
    refuses 1 'add up to 0.9' lutgen query MM:0.4,MDM:0.5 --model peng-robinson
}

@test "query rows are read as people write them" {
    ask MM 'p T' '1500000.5 530.25' '1e5 500' >clean.tsv
    while IFS= read -r text; do
        # shellcheck disable=SC2059 # each line is a format
        printf "$text" | lutgen query MM | cmp - clean.tsv
    done <<'END'
p\tT\r\n1500000.5\t530.25\r\n\r\n1.0D5\t500
Inlet states\n\nP,t\n1500000.5, 530.25\n,\n100000,500,\n
\xef\xbb\xbfT [K];p (Pa)\n530,25;1500000,5\n500;1E5\n
t,p [N/m2],T [Kelvin]\n600,1500000.5,530.25\n601,1e5,500\n
p\tT\n1500000,5\t530,25\n1e5\t500\n
"case","pressure","temperature"\n"a, b",1500000.5,530.25\nc,"1e5",500\n
# p and T of two states\n#  p [Pa]   T [K]\n  1500000.5   530.25\n# the exit\n1e5 500\n
END
    printf 'p T\n1500000.5 530.25\n1e5 500\n' | iconv -t UTF-16 | lutgen query MM | cmp - clean.tsv
    refuses 1 'standard input:3: it has 4 values' ask MM 'p,T' 1e5,500 1,5e5,500,5
    refuses 1 "standard input:2: '5OO' is not a number" ask MM 'p T' '1e5 5OO'
    refuses 1 "standard input:3: '#N/A' is not a number" ask MM 'p,T' 1e5,500 '#N/A,500'
    refuses 1 "standard input:2: '#DIV/0!' is not a number" ask MM 'p,T' '#DIV/0!,500' 1e5,500
    refuses 1 "'p .bar.' is not in SI" ask MM 'p [bar],T' 1,500
    refuses 1 'is not in SI' ask MM 'p [10^5 Pa],T' 16,530
    refuses 1 "'101,325' may mark thousands" ask MM 'p T' '101,325 530'
    refuses 1 'no header names' ask MM '1e5 500'
    refuses 1 'cannot be found from T and h' ask MM 'T h' '500 4e5'
}

@test "a state outside a table or inside the dome is refused, and one next to it is accurate" {
    dew=$(property rho_vapour MM T 490 --saturation)
    near "$(property p "$TABLE" 'T rho' "490.1 $dew")" "$(property p MM 'T rho' "490.1 $dew")" 1
    for fluid in MM "$TABLE"; do
        refuses 1 'standard input:3: the state rho = .*T = 489.9 .below the 490 K that saturate this density. is inside the two-phase dome of MM' ask "$fluid" 'T rho' '500 20' "489.9 $dew"
    done
    refuses 1 'outside the table.*--temperature 450:560 --density 5:6[0-9][0-9]' ask "$TABLE" 'T p' "489.9 $(property p MM T 490 --saturation)"
    refuses 1 'outside the table.*--temperature 450:5[89]. --density 5:200' ask "$TABLE" 'T rho' '560.01 20'
    refuses 1 'no stable state of MM' ask MM 'T rho' '100 1'
    ask "$TABLE" 'T rho' '500 20' >direct.tsv
    lutgen query <(cat "$TABLE") -i <(printf 'T rho\n500 20\n') | cmp - direct.tsv
    lutgen query - -i <(printf 'T rho\n500 20\n') <"$TABLE" | cmp - direct.tsv
    refuses 1 'two phases only from 204.93 K up to 518.7' lutgen query MM --saturation <<<$'T\n520'
}

@test "a table reports its error, and is drawn" {
    post info -i "$TABLE" >report
    grep -q '^transport .*Chung' report
    awk '$1 == "c" { found = $2 > 0 && $2 < 1e-5 } END { exit !found }' report
    lutgen build MM --temperature 450:560 --density 5:200 --tolerance 1e-7 2>log | post info >finer
    grep -q 'points that it was not fitted to' log
    (($(awk '$1 == "triangles" { print $2 }' finer) > $(awk '$1 == "triangles" { print $2 }' report)))
    post plot table -i "$TABLE" -o mesh.svg
    post plot table error -i "$TABLE" -o error.svg
    grep -q saturation mesh.svg
    grep -q 'largest error' error.svg
    lutgen build -q MM --temperature 530:560 --density 20:80 | post plot table -o narrow.svg
    grep -q '> *60<' narrow.svg
    post vtk -i "$TABLE" -o table.vtu
    grep -q "NumberOfCells=\"$(awk '$1 == "triangles" { print $2 }' report)\"" table.vtu
    refuses 1 'this is a table, and a system is needed' tssolve -i "$TABLE"
    head -c 9000 "$TABLE" >cut.nc
    refuses 1 'truncated.*lutgen' ask cut.nc
}

@test "ranges that cannot be tabulated are refused" {
    refuses 2 'build needs --density' lutgen build MM --temperature 450:560 -o table.nc
    refuses 2 'give LO:HI' lutgen build MM --temperature 560:450 --density 5:200 -o table.nc
    refuses 1 'inside the two-phase dome' lutgen build MM --temperature 400:450 --density 100:300 -o table.nc
    refuses 1 'no states below 204.93 K' lutgen build MM --temperature 20:300 --density 1:2 -o table.nc
    refuses 1 'cannot run gmsh' env PATH=/nowhere "$(command -v lutgen)" build MM --temperature 450:560 --density 5:200 -o table.nc
    [ ! -e table.nc ]
}

@test "a table does not depend on the user's gmsh options, and a mesh that does not fill it is refused" {
    ranges=(--temperature 480:560 --density 10:150)
    lutgen build -q MM "${ranges[@]}" | post info | grep -v history >clean
    echo 'Mesh.ScalingFactor = 0.001; Mesh.SubdivisionAlgorithm = 1; Mesh.SaveParametric = 1;' | tee .gmshrc >.gmsh-options
    HOME=$PWD GMSH_HOME=$PWD lutgen build -q MM "${ranges[@]}" | post info | grep -v history | cmp - clean

    # This gmsh flattens its last triangle.
    mkdir mock
    cat >mock/gmsh <<END
#!/bin/bash
'$(command -v gmsh)' "\$@" || exit
mesh=\$(tac "\${*: -1}" | awk 'NR == 2 { \$8 = \$7 } 1' | tac)
echo "\$mesh" >"\${*: -1}"
END
    chmod +x mock/gmsh
    refuses 1 'triangles do not fill' env PATH="$PWD/mock:$PATH" lutgen build MM "${ranges[@]}" -o table.nc
}
