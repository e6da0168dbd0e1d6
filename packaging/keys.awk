# Turns the table of tsassemble --keys into docs/case-keys.md.

# Each section names the equations that most of its keys are for, and the other keys name their own.
function print_section(    k, count, usual, title, note) {
    for (k = 1; k <= key_count; k++)
        if (++count[equations[k]] > count[usual] + 0) usual = equations[k]
    title = sections
    gsub(/ /, "], [", title)
    printf "\n## [%s]\n\nEquations: %s.\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n", title, usual
    for (k = 1; k <= key_count; k++) {
        note = equations[k] == usual ? "" : " (" equations[k] ")"
        printf "%s%s |\n", rows[k], note
    }
    key_count = 0
}

BEGIN {
    FS = "\t"
    print "# Keys of a case file\n"
    print "`make docs` writes this page from `tsassemble --keys`. [Case files](case-file.md) explains the format. A *formula* may depend on `x`, `y`, `z`"
    print "and `t`, and a *vector* has one formula for each axis. A key is refused with other equations than those named above its table, or in"
    print "parentheses after its meaning."
}

NR > 2 && $1 != sections { print_section() }

NR > 1 {
    sections = $1
    gsub(/\*/, "\\*", $6)
    equations[++key_count] = $4
    rows[key_count] = sprintf("| `%s` | %s | %s | %s", $2, $3, $5, $6)
}

END { print_section() }
