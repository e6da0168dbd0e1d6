# Turns the table of tsassemble --keys into docs/case-keys.md.

BEGIN {
    FS = "\t"
    print "# Keys of a case file\n"
    print "`make docs` writes this page from the parser's own table, which `tsassemble --keys` prints. [Case files](case-file.md) explains"
    print "the format, units, motions and boundaries. A *formula* may depend on `x`, `y`, `z` and `t`, and a *vector* has one for each axis."
    print "A key is refused with equations that it is not *for*."
}

NR > 1 && $1 != sections {
    title = sections = $1
    gsub(/ /, "], [", title)
    printf "\n## [%s]\n\n| Key | Value | For | Default | Meaning |\n|---|---|---|---|---|\n", title
}

NR > 1 {
    gsub(/\*/, "\\*", $6)
    printf "| `%s` | %s | %s | %s | %s |\n", $2, $3, $4, $5, $6
}
