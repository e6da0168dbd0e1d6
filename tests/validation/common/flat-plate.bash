# NASA's turbulent flat plate.

# at_station COLUMN: on the wall, at NASA's station.
at_station() {
    pick x "$1" <surface.tsv | value_at 0.97008
}

# profile FIELD: rows "y value" across the boundary layer there.
profile() {
    local heights
    mapfile -t heights < <(awk 'BEGIN { for (y = 1e-6; y < 0.05; y *= 1.05) print y }')
    post spectrum "${heights[@]/#/$1@0.97008,}" -i flow.nc | pick amplitude | paste <(printf '%s\n' "${heights[@]}") -
}

# plate_profiles NAME FOLDER SUFFIX. Wall units take the wall's density and, by Sutherland's law, its viscosity.
plate_profiles() {
    local folder friction temperature nu
    folder=$(input "DATA/flatplate/$2")
    friction=$(calculate "sqrt($(at_station shear_x) / $(at_station density))")
    temperature=$(at_station temperature)
    nu=$(calculate "$temperature^1.5 * (1 + 110.4 / 300) / ($temperature + 110.4 / 300) / 5e6 / $(at_station density)")
    profile velocity_x | strict_awk "{ print log(\$1 * $friction / $nu) / log(10), \$2 / $friction }" >velocity.dat
    verdict "$1" 'largest relative error of u+, from y+ = 1 to 8000' "$(first_zone "$folder/flatplate_u+y+$3.dat" |
        awk '$1 > 0 && $1 < 3.9' | interpolate velocity.dat | largest 'c / b - 1')" 0 0.01 'NASA, CFL3D'
    profile viscosity_ratio >eddy.dat
    first_zone "$folder/mut_0.97$3.dat" | awk '$2 > 1e-4 && $2 < 0.02 { print $2, $3 }' | interpolate eddy.dat >both.dat
    verdict "$1" 'RMS error of the eddy viscosity, over its peak' "$(calculate "$(rms 'c - b' <both.dat) / $(largest b <both.dat)")" 0 0.03 'NASA, CFL3D'
}

# plate NAME FOLDER SUFFIX CF CD [TSASSEMBLE OPTION]...
plate() {
    mesh "$(input cases/flat-plate/plate.geo)"
    solve flat-plate "${@:6}"
    post surface plate -i flow.nc >surface.tsv
    verdict "$1" 'cf at x = 0.97008' "$(at_station cf)" "$4" 1% NASA
    verdict "$1" cd "$(mean cd)" "$5" 3% NASA
    if has_data flatplate; then plate_profiles "${@:1:3}"; fi
}
