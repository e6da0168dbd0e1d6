# Bash completion for the commands of tshdg. The words come from each command's own --help.
# shellcheck disable=SC2207 # the words have no spaces

# _tshdg_words CURRENT EARLIER...: prints the candidates for the current word, from the help on standard input.
# CURRENT has an x before it, so that awk does not take it for an option.
_tshdg_words() {
    awk 'BEGIN { current = substr(ARGV[1], 2); for (k = 2; k < ARGC; k++) earlier[++word_count] = ARGV[k]; ARGC = 1 }
        /^[^ ]/ { section = $1 }
        !/^  / || section ~ /^Example/ { next }
        { term = $0; sub(/^ +/, "", term); sub(/  .*/, "", term); count = split(term, word, /,? /) }
        term ~ /^-/ {
            for (k = 1; k <= count && word[k] ~ /^-/; k++) value_of[word[k]] = word[count] ~ /^-/ ? "" : word[count]
            options = options " " word[k - 1]
            next
        }
        section == "Keys" && term ~ /^\[/ { kinds = term; gsub(/[][,]/, "", kinds); next }
        section == "Keys" { for (k = split(kinds, kind, " "); k; k--) if (kind[k] !~ /boundary|zone|design/) keys = keys " " kind[k] "." word[1] "="; next }
        section == "Commands:" { usages[++usage_count] = term " "; next }
        /^  [A-Za-z]/ && word[1] !~ /:/ { sub(/\(.*/, "", word[1]); names = names " " word[1] }

        # The next word of each command that starts with the operands. After a complete command that takes a quantity, a field,
        # an objective or a fluid, the names of these.
        function next_words(operands,    k, command, rest, found) {
            for (k = 1; k <= usage_count; k++) {
                command = usages[k]
                sub(/[[A-Z].*/, "", command)
                if (index(operands " ", " " command) == 1 && usages[k] ~ /QUANTITY|FIELD|OBJECTIVE|FLUID/) return names
                if (index(" " command, operands " ") == 1 && split(substr(command, length(operands) + 1), rest, " ")) found = found " " rest[1]
            }
            return found
        }

        END {
            for (k = 1; k <= word_count; k++) if (earlier[k] !~ /^-/ && value_of[earlier[k - 1]] == "") operands = operands " " earlier[k]
            value = value_of[earlier[word_count]]
            if (value ~ /KEY=/) print keys
            else if (gsub(/\|/, " ", value)) print value
            else if (value == "") print current ~ /^-/ ? options : next_words(operands)
        }' "$@"
}

_tshdg() {
    local help words
    help=$("$1" --help 2>/dev/null) || return
    [[ $1 != *sweep-case && $1 != *tsadjoint ]] || help+=$'\n'$(tsassemble --help 2>/dev/null | sed -n '/^Keys/,/^$/p')
    words=$(_tshdg_words "x$2" "${COMP_WORDS[@]:1:COMP_CWORD-1}" <<<"$help")
    [[ $1 != *copy-case || $COMP_CWORD -gt 1 || $2 == -* ]] || words=$("$1" | cut -d ' ' -f 1)
    COMPREPLY=($(compgen -W "$words" -- "$2"))
    [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null || true
}

complete -o default -F _tshdg mesh2hdg tsassemble tssolve tsadjoint freqadapt lutgen post \
    airfoil-geo cascade-geo passage-mesh adapt-frequencies sweep-case copy-case
