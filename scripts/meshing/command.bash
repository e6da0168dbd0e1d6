# The command line of airfoil-geo and cascade-geo. Each defines usage, and has a folder of awk programs.

refuse() {
    printf '%s: %s\n' "$command" "${2//[[:cntrl:]]/?}" >&2
    exit "$1"
}

# Values reach awk through the environment, where backslashes and = mean nothing.
run_awk() {
    local part programs=()
    for part in "$folder"/../meshing/*.awk "$folder"/*.awk; do programs+=(-f "$part"); done
    env -i "PATH=$PATH" LC_ALL=C "${settings[@]}" "command=$command" "shape_name=${shape//[[:cntrl:]]/?}" \
        "shape_naca=$1" awk "${programs[@]}"
}

# Without its zero bytes, UTF-16 is ASCII wherever there are numbers.
mesh_coordinates() {
    local text
    text=$(head -c $(((4 << 20) + 1)) | tr '\000' '\001' && echo .)
    ((${#text} <= (4 << 20) + 1)) || refuse 1 "$shape: larger than the limit of 4 MB; is it the right file?"
    run_awk '' < <(tr -d '\001' <<<"${text%.}" 2>/dev/null)
}

# read_arguments 'OPTION...' ARGUMENT...: fills settings and operands. Where row is an option, each --row adds to rows
# and starts settings of its own, and owners has the number of each operand's row, or 0.
read_arguments() {
    local options=$1 scope=option name
    shift
    settings=() operands=() owners=() rows=()
    while (($#)); do
        case $1 in
        -h | --help) usage; exit ;;
        --) for name in "${@:2}"; do operands+=("$name") owners+=("${#rows[@]}"); done; break ;;
        --?*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
        -?*)
            name=${1#--}
            [[ $name != *' '* && " $options " == *" $name "* ]] || refuse 2 "unknown option $1; see --help"
            (($# > 1)) || refuse 2 "$1 needs a value; see --help"
            if [[ $name == row ]]; then rows+=("$2"); scope=row${#rows[@]}; fi
            settings+=("${scope}_${name//-/_}=$2")
            shift 2
            ;;
        *) operands+=("$1") owners+=("${#rows[@]}"); shift ;;
        esac
    done
}

# mesh_shape OPERAND
mesh_shape() {
    local shape=$1
    if [[ ${shape,,} =~ ^(naca[ _-]?)?([0-9]{4})$ ]]; then
        run_awk "${BASH_REMATCH[2]}" </dev/null
    elif [[ $shape == - ]]; then
        shape='standard input'
        mesh_coordinates
    elif [[ -r $shape && ! -d $shape ]]; then
        mesh_coordinates <"$shape"
    else
        refuse 1 "$shape: not a readable file; give a coordinates file or a four-digit code such as 0012"
    fi
}

# write_geometry FOLDER NOUN 'OPTION...' ARGUMENT...: NOUN is what messages call the shape.
# A command that has the option row defines write_rows.
write_geometry() {
    local folder=$1 command=${1##*/}-geo noun=$2 settings operands owners rows
    read_arguments "${@:3}"
    if ((${#rows[@]})); then
        write_rows
    else
        ((${#operands[@]} == 1)) || refuse 2 "give one $noun, a code such as 0012 or a coordinates file; see --help"
        mesh_shape "${operands[0]}"
    fi
}
