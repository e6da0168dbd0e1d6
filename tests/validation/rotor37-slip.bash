# NASA Rotor 37 with a slipping hub, choked and at 98% of that flow.
# seconds: 900

# probe NAME: NASA's files hold a title, a count, that many values and as many more. Prints them in pairs.
probe() {
    awk 'NR == 2 { count = $1 + 0 } NR > 2 { for (i = 1; i <= NF; i++) value[++n] = $i + 0 }
        END { for (k = 1; k <= count; k++) print value[k], value[count + k] }' "$(input "DATA/rotor37/$1.prb")"
}

name='Rotor 37, slipping hub' flow=rotor37/throttled/flow.nc source='NASA, measured'
build rotor37 throttled/flow.nc
choking=$(mean wheel_mass_flow:outlet rotor37/slip/flow.nc)
verdict "$name" 'choking flow' "$choking" 20.93 2% "$source"
name+=', throttled'
verdict "$name" 'share of the choking flow' "$(calculate "$(mean wheel_mass_flow:outlet $flow) / $choking")" 0.98 0.005 'that of the measured profiles'
shown "$name" 'pressure ratio' "$(mean mass_pressure_ratio $flow)" 2.084 "$source"
shown "$name" efficiency "$(mean mass_total_to_total_efficiency $flow)" 0.879 "$source"

has_data rotor37 || exit 0
columns=(pressure_ratio temperature_ratio total_to_total_efficiency)
{ echo span "${columns[@]}" && paste <(probe prz4_98) <(probe trz4_98) <(probe effz4_98) | awk '{ print $2 / 100, $1, $3, $5 }'; } | tr ' ' '\t' >measured.tsv
make -s -C rotor37 TSHDG_BIN= MEASURED=../measured.tsv profiles.png
post span outlet "${columns[@]}" --points 100 -i $flow >profiles.tsv
for column in "${columns[@]}"; do
    pick span "$column" <profiles.tsv >profile.txt
    shown "$name" "RMS error of $column along the span" "$(pick span "$column" <measured.tsv | interpolate profile.txt | rms 'c - b')" 0 "$source at station 4"
done
