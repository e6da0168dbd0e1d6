# Bash completion for the commands of tshdg. The words come from each command's own --help.
# shellcheck disable=SC2207 # the words have no spaces

# _tshdg_words BEFORE PREVIOUS: from the help on standard input, what may follow the operands BEFORE and the word PREVIOUS.
_tshdg_words() {
    awk -v before="$1" -v previous="$2" -v current="$3" '
        /^[^ ]/ { section = $1 }
        !/^  / { next }
        { term = $0; sub(/^ +/, "", term); sub(/  .*/, "", term); count = split(term, word, /,? /) }
        term ~ /^-/ {
            for (k = 1; word[k] ~ /^-/ && k <= count; k++) {
                if (word[k] ~ /^--/) options = options " " word[k]
                if (word[k] == previous && word[count] !~ /^-/) value = word[count]
            }
            next
        }
        section == "Keys" && term ~ /^\[/ { kinds = term; gsub(/[][,]/, "", kinds); next }
        section == "Keys" { for (k = split(kinds, kind, " "); k; k--) keys = keys " " kind[k] "." word[1] "="; next }
        section == "Commands:" && /^  [a-z]/ {
            for (k = split(before, said, " ") + 1; k > 1 && said[k - 1] == word[k - 1]; k--) continue
            following = word[split(before, said, " ") + 1]
            if (k == 1 && following ~ /^[a-z]+$/) commands = commands " " following
            next
        }
        /^  [A-Za-z]/ && section != "Example:" && section != "Examples:" && word[1] !~ /:/ { sub(/\(.*/, "", word[1]); names = names " " word[1] }
        END {
            if (value ~ /KEY=/) print keys
            else if (value ~ /\|/) { gsub(/\|/, " ", value); print value }
            else if (value == "") print current ~ /^-/ ? options : commands != "" ? commands : names
        }'
}

_tshdg() {
    local k before='' help
    help=$("$1" --help 2>/dev/null) || return
    [[ $1 != *sweep-case && $1 != *tsadjoint ]] || help+=$'\n'$(tsassemble --help 2>/dev/null | sed -n '/^Keys/,/^$/p')
    for ((k = 1; k < COMP_CWORD; k++)); do
        [[ ${COMP_WORDS[k]} == -* ]] || grep -q -E -e " ${COMP_WORDS[k - 1]//[^-a-z]/_}(, --[a-z-]+)? [^ ]" <<<"$(grep -E '^ +-' <<<"$help" | sed -E 's/([^ ])  .*/\1/')" ||
            before+=" ${COMP_WORDS[k]//[^a-z]/_}"
    done
    COMPREPLY=($(compgen -W "$(_tshdg_words "$before" "${3//\\/}" "${2//\\/}" <<<"$help")" -- "$2"))
    [[ $1 != *copy-case || -n $before || $2 == -* ]] || COMPREPLY=($(compgen -W "$("$1" | cut -d ' ' -f 1)" -- "$2"))
    [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null || true
}

complete -o default -F _tshdg mesh2hdg tsassemble tssolve tsadjoint freqadapt lutgen post \
    airfoil-geo cascade-geo adapt-frequencies sweep-case copy-case
