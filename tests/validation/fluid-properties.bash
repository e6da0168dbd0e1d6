# The properties and saturation lines of real fluids.
# seconds: 1
# quick: yes

has_data fluids || exit 0
fluids=$(input DATA/fluids)

# difference_from FILE: the largest relative difference between a CSV file and the same columns on standard input.
difference_from() {
    paste <(sed 1d "$1" | tr , '\n') <(sed 1d <&3 | tr '\t' '\n') | largest 'b / a - 1'
} 3<&0

# The saturated states that a file gives with its first equation, as T, p and the two densities.
check_points() {
    tr -s ',{}' '\n' <"$1" | awk -F ': *' -v OFS=, -v OFMT=%.17g -v CONVFMT=%.17g '
        /"check_points"/ { lists++ }
        /"molar_mass":/ && !mass { mass = $2 }
        lists == 1 && /"T \/ K"/ { t[++n] = $2 }
        lists == 1 && /"p\(mp\) \/ Pa"/ { p[n] = $2 }
        lists == 1 && /"rho.\(mp\) \/ mol/ { liquid[n] = $2 }
        lists == 1 && /"rho..\(mp\) \/ mol/ { vapour[n] = $2 }
        END { print "T,p,rho_liquid,rho_vapour"; for (k = 1; k <= n; k++) print t[k], p[k], liquid[k] * mass, vapour[k] * mass; exit !n }'
}

# The columns of the files are T, rho, p, e, h, s and so on.
source='an extended-precision evaluation'
for fluid in MM MDM R1234yf CarbonDioxide; do
    states=$fluids/${fluid}_states.csv saturation=$fluids/${fluid}_saturation.csv
    verdict $fluid 'states, by six pairs' "$(for pair in 1,2 1,3 2,3 3,6 5,6 2,4; do
        cut -d , -f $pair "$states" | lutgen query -q $fluid | difference_from "$states"
    done | largest)" 0 1e-8 "$source"
    verdict $fluid saturation "$(lutgen query -q $fluid --saturation -i "$saturation" | difference_from "$saturation")" 0 1e-8 "$source"
done

for file in "$fluids"/*.json; do
    check_points "$file" >points.csv
    verdict "${file##*/}" 'check points' "$(lutgen query -q "$file" --saturation -i points.csv | difference_from points.csv)" 0 1e-8 'the file'
done
