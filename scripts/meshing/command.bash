# The command line of airfoil-geo, cascade-geo and passage-mesh. Each of them defines the function usage, and has a folder of awk programs.

# shellcheck source=scripts/dependencies.bash
source "$(dirname -- "${BASH_SOURCE[0]}")/../dependencies.bash"

# refuse STATUS MESSAGE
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

# plain_text NAME: copies standard input, which is the file of that name, if it is text of at most 4 MB. A variable cannot hold a zero
# byte, so \001 stands for it.
plain_text() {
    local text
    record_dependency "$1"
    text=$(head -c $(((4 << 20) + 1)) | tr '\000' '\001' && echo .)
    ((${#text} <= (4 << 20) + 1)) || refuse 1 "$1: larger than the limit of 4 MB; is it the right file?"
    [[ $text != *$'\001'* ]] || refuse 1 "$1: this is not UTF-8 text; if it is UTF-16, convert it with iconv -f UTF-16 -t UTF-8"
    printf %s "${text%.}"
}

mesh_coordinates() {
    local text
    text=$(plain_text "$shape" && echo .) || exit
    run_awk '' < <(printf %s "${text%.}" 2>/dev/null)
}

# read_arguments 'OPTION...' ARGUMENT...: fills settings and operands. If row is among the options, each --row adds
# a name to rows, and the options after it apply to that row. owners gets the number of each operand's row, or 0.
read_arguments() {
    local options=$1 scope=option name
    local -A given=()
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
            [[ -z ${given[$scope-$name]:-} ]] || refuse 2 "$1 is given twice${rows[*]:+ for row ${rows[-1]}}, and takes one value; see --help"
            given[$scope-$name]=yes
            settings+=("${scope}_${name//-/_}=$2")
            shift 2
            ;;
        *) operands+=("$1") owners+=("${#rows[@]}"); shift ;;
        esac
    done
}

# check_names SUFFIX...: checks the rows' names, and the names ROW_SUFFIX of their groups. Two groups of one name would be merged
# silently.
check_names() {
    local name group
    local -A taken=([inlet]='the inlet' [outlet]='the outlet')
    for name in "${rows[@]}"; do
        [[ $name =~ ^[A-Za-z][A-Za-z0-9_]{0,31}$ ]] ||
            refuse 2 "--row '$name': give a name of up to 32 letters, digits or _, starting with a letter"
        for group in "$name" "${@/#/${name}_}"; do
            [[ -z ${taken[$group]:-} ]] || refuse 2 "--row $name: $group already names ${taken[$group]}; choose another name"
            taken[$group]="a part of row $name"
        done
        taken[$name]='an earlier row'
    done
}

# Sets code to the four digits, if the word is a NACA code.
is_naca() {
    [[ ${1,,} =~ ^(naca[ _-]?)?([0-9]{4})$ ]] && code=${BASH_REMATCH[2]}
}

# mesh_shape OPERAND
mesh_shape() {
    local shape=$1 code
    if is_naca "$shape"; then
        run_awk "$code" </dev/null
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
