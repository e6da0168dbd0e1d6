# The heaving and pitching airfoil, on its mesh.
mesh "$(input cases/heave-pitch/airfoil.geo)" -order 3

# airfoil NAME MEAN_CD CL CL_PHASE [TSASSEMBLE OPTION]...
airfoil() {
    local source='an independent HDG program at order 4'
    solve heave-pitch "${@:5}"
    verdict "$1" 'mean cd' "$(mean cd)" "$2" 0.5% "$source"
    verdict "$1" 'cl at f' "$(amplitude cl 1)" "$3" 0.5% "$source"
    verdict "$1" 'its phase' "$(phase cl 1)" "$4" 0.5 "$source"
}
