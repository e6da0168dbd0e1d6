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
    printf 'p T\n1500000.5 530.25\n1e5 500\n' | iconv -t UTF-16 >wide.txt
    refuses 1 'convert it with iconv -f UTF-16 -t UTF-8' lutgen query MM -i wide.txt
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
'$(type -P gmsh)' "\$@" || exit
mesh=\$(tac "\${*: -1}" | awk 'NR == 2 { \$8 = \$7 } 1' | tac)
echo "\$mesh" >"\${*: -1}"
END
    chmod +x mock/gmsh
    refuses 1 'triangles do not fill' env PATH="$PWD/mock:$PATH" lutgen build MM "${ranges[@]}" -o table.nc
}

# van_der_waals_with MEMBERS: writes fluid.json, with more members in its outer object.
van_der_waals_with() {
    { echo "{$1," && tail -n +2 "$DATA/van-der-waals.json"; } >fluid.json
}

# transport_is MU K: of fluid.json at 300 K and 40 kg/m3, where tau = 0.5 and delta = 0.1.
transport_is() {
    near "$(property mu fluid.json 'T rho' '300 40' --transport)" "$1" "1e-9 * ($1)"
    near "$(property k fluid.json 'T rho' '300 40' --transport)" "$2" "1e-9 * ($2)"
}

@test "a file's transport correlations give the values of their formulas, on a table too" {
    van_der_waals_with '"TRANSPORT": {
        "viscosity": {"BibTeX": "Some-2001", "epsilon_over_k": 100, "sigma_eta": 4e-10,
            "dilute": {"type": "collision_integral", "C": 2e-8, "molar_mass": 0.04, "a": [0.4, -0.5], "t": [0, 1]},
            "initial_density": {"type": "Rainwater-Friend", "b": [2], "t": [-1]},
            "higher_order": {"type": "modified_Batschinski_Hildebrand", "T_reduce": 150, "rhomolar_reduce": 10000,
                "a": [1e-5], "d1": [2], "t1": [1], "gamma": [-1], "l": [1], "f": [1e-4], "d2": [1], "t2": [0],
                "g": [8], "h": [1], "p": [1], "q": [0]}},
        "conductivity": {
            "dilute": {"type": "ratio_of_polynomials", "T_reducing": 150, "A": [0.02], "n": [2], "B": [1, 1], "m": [0, 1]},
            "residual": {"type": "polynomial", "T_reducing": 150, "rhomass_reducing": 400, "B": [0.01], "t": [-1], "d": [1]}}}'
    dilute='2e-8 * sqrt(40 * 300) / 0.16 / exp(0.4 - 0.5 * log(3))'
    mu="$dilute * (1 + 6.02214076e23 * 4e-10^3 * 1000 * 2 / 3) + 5e-8 * exp(-0.1) + 1e-5 * (1 / 3.9 - 1 / 4)"
    transport_is "$mu" '0.08 / 3 + 0.002'
    lutgen build -q fluid.json --temperature 250:350 --density 20:80 -o table.nc
    near "$(property mu table.nc 'T rho' '300 40' --transport)" "$mu" 2e-10
    post info -i table.nc | grep '^transport *viscosity by Some-2001'

    # Van der Waals's attractive pressure is -1.125 tau delta times the ideal one, of 24.943 bar.
    van_der_waals_with '"TRANSPORT": {
        "viscosity": [{"dilute": {"type": "powers_of_T", "a": [1e-7], "t": [1]},
            "higher_order": {"type": "friction_theory", "T_reduce": 150, "c1": 1, "c2": 1, "Na": 2, "Nr": 1,
                "Ai": [1e-7, 0, 0], "Aa": [0, 1e-6, 0], "Ar": [0, 0, 0]}}, {"type": "second choice"}],
        "conductivity": {"dilute": {"type": "eta0_and_poly", "A": [1e-3, 2e-3], "t": [0, -1]},
            "residual": {"type": "polynomial_and_exponential", "A": [0.01], "t": [1], "d": [1], "gamma": [1], "l": [2]}}}'
    transport_is '3e-5 + 24.943387854 * (0.5e-7 - 0.05625 * 1e-6 * (exp(0.5) - 1) / 4)' '0.034 + 5e-4 * exp(-0.01)'

    # The check values of IAPWS, which lie far from this equation's critical point.
    van_der_waals_with '"TRANSPORT": {"viscosity": {"hardcoded": "Water"}, "conductivity": {"hardcoded": "Water"}}'
    near "$(property mu fluid.json 'T rho' '1173.15 100' --transport)" 47.640433e-6 1e-12
    near "$(property k fluid.json 'T rho' '873.15 1e-9' --transport)" 79.1034659e-3 1e-10

    van_der_waals_with '"TRANSPORT": {"viscosity": {"hardcoded": "Honey"}}'
    ask fluid.json 'T rho' '300 40' 2>log
    grep -q "viscosity model 'Honey', which is not implemented" log
    van_der_waals_with '"TRANSPORT": {"viscosity": {"dilute": {"type": "powers_of_T", "a": [1, 2], "t": [1]}}}'
    refuses 1 "fluid.json: TRANSPORT.viscosity.dilute: 't' has 1 entries, and needs 2" ask fluid.json
    van_der_waals_with '"TRANSPORT": {"viscosity": {"dilute": {"type": "powers_of_T", "a": [-1], "t": [1]}}}'
    refuses 1 'input:2: the transport model .* gives no value' lutgen query fluid.json --transport <<<$'T rho\n300 40'
}

@test "a query warns where Chung's estimate is poor, and only there" {
    warning() {
        printf 'T rho\n%s\n' "$2" | lutgen query "$1" --transport "${@:3}" -o rows.tsv 2>&1
    }
    [[ $(warning MM '400 650') =~ warning:.*poor\ for\ a\ liquid ]]
    [[ $(warning MM '521 270') =~ warning:.*critical\ enhancement ]]
    [[ $(warning R134a:0.5,CO2:0.5 '400 1' --model peng-robinson) =~ warning:.*polar ]]
    [[ $(warning CO2 '250 1100' --model peng-robinson) =~ warning:.*density\ of\ a\ liquid ]]
    sed 's/"NAME"/"FORMULA": "C_{1}H_{3}Cl_{1}", &/' "$DATA/van-der-waals.json" >polar.json
    [[ $(warning polar.json '300 1') =~ warning:.*polar ]]
    { warning MM '520 50' && warning Water '300 1000' && warning R134a:0.05,CO2:0.95 '400 1' --model peng-robinson; } >log
    [ ! -s log ]
}

# By Span and Wagner's equation, CO2 melts at 16.7187 MPa at 220 K.
@test "a solid is refused, by an equation, a file and a table" {
    lutgen build -q CO2 --temperature 218:240 --density 1170:1240 -o table.nc
    for fluid in CO2 table.nc; do
        near "$(property rho "$fluid" 'p T' '16.71e6 220')" 1200 5
        refuses 1 'is solid: at 220 K, CO2 melts at 1.67187e.07 Pa' ask "$fluid" 'p T' '16.73e6 220'
        refuses 1 'is solid' ask "$fluid" 'T rho' '220 1230'
    done
    ask CO2 'T rho' "216.592 $(property rho_liquid CO2 T 216.592 --saturation)"
    refuses 1 'is solid' lutgen build CO2 --temperature 218:220 --density 1250:1260 -o table.nc
    part='"T_min": 120, "T_max": 140, "T_0": 100, "p_0": 1e7'
    while read -r type terms melts; do
        van_der_waals_with "\"ANCILLARIES\": {\"melting_line\": {\"type\": \"$type\", \"parts\": [{$part, $terms}]}}"
        refuses 1 "is solid: at 130 K, VanDerWaals melts at $melts Pa" ask fluid.json 'p T' '3e7 130'
    done <<'END'
Simon "a":2e7,"c":2 2.38e.07
polynomial_in_Tr "a":[1,2],"t":[1,2] 2.68e.07
polynomial_in_Theta "a":[1,2],"t":[1,2] 1.48e.07
END
    van_der_waals_with '"ANCILLARIES": {"melting_line": {"type": "Simon", "parts": [{"T_min": 120}]}}'
    refuses 1 "melting_line: parts.0.: 'T_max' is missing" ask fluid.json
}

@test "a mixture's interaction parameters move its dome, and travel with its table" {
    cubic=(--model peng-robinson) mixture=CO2:0.5,Propane:0.5
    bubble=$(property p_bubble $mixture,k12=0.13 T 270 --saturation "${cubic[@]}")
    awk "BEGIN { exit !($bubble > 1.15 * $(property p_bubble $mixture T 270 --saturation "${cubic[@]}")) }"
    lutgen build -q $mixture,k12=0.13 "${cubic[@]}" --temperature 350:400 --density 10:100 -o table.nc
    near "$(property p_bubble table.nc T 270 --saturation)" "$bubble" 1e-3
    refuses 1 "'k13=0.1' must name two of the 2 species" lutgen query $mixture,k13=0.1 "${cubic[@]}"
    refuses 1 'between -1 and 1' lutgen query $mixture,k12=13 "${cubic[@]}"
    refuses 1 'given twice' lutgen query $mixture,k12=0.1,k21=0.1 "${cubic[@]}"
}
