# Turns a command's --help into its manual page. The caller sets name, version and others, the commands for SEE ALSO.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\\\-", text)
    gsub(/'/, "\\(aq", text)
    return "\\&" text
}

function open_section(title) {
    if (title != section) BODY = BODY ".SH \"" title "\"\n"
    section = title
}

BEGIN { open_section("DESCRIPTION") }

NR == 1 || (in_usage && /^ /) {
    in_usage = 1
    sub(/^(Usage:)? +/, "")
    SYNOPSIS = SYNOPSIS ".B " name "\n" escaped(substr($0, length(name) + 2)) "\n.br\n"
    next
}

{ in_usage = 0 }

!NF { in_list = 0; paragraph = 1; next }

# The NAME section takes the first clause of the description.
!described {
    described = 1
    SUMMARY = tolower(substr($0, 1, 1)) substr($0, 2)
    sub(/(\.$|[:;] |, with | \().*/, "", SUMMARY)
    paragraph = 0
}

/^(Commands|Options|Examples?):$/ { open_section(toupper(substr($0, 1, length - 1))); paragraph = 0; next }
/^Exit status: / { open_section("EXIT STATUS"); sub(/^Exit status: /, ""); paragraph = 0 }

section ~ /^EXAMPLE/ { BODY = BODY ".nf\n" escaped(substr($0, 3)) "\n.fi\n"; next }

/^  \[/ { BODY = BODY ".SS " escaped(substr($0, 3)) "\n"; next }

# An indented line is a term with its description, or continues the previous description.
/^ / {
    match($0, /^ +/)
    is_term = RLENGTH <= 6
    sub(/^ +/, "")
    if (is_term && match($0, /  +/)) BODY = BODY ".TP\n\\fB" escaped(substr($0, 1, RSTART - 1)) "\\fR\n" escaped(substr($0, RSTART + RLENGTH)) "\n"
    else BODY = BODY escaped($0) "\n"
    in_list = 1
    next
}

{
    BODY = BODY (paragraph || in_list ? ".PP\n" : "") escaped($0) "\n"
    paragraph = in_list = 0
}

END {
    if (!described) exit 1
    printf ".TH %s 1 \"\" \"tshdg %s\" \"tshdg manual\"\n.nh\n.ad l\n", toupper(name), version
    printf ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n%s%s", name, substr(escaped(SUMMARY), 3), SYNOPSIS, BODY
    print ".SH \"SEE ALSO\""
    for (k = split(others, other, " "); k; k--) if (other[k] != name) list = ".BR " other[k] " (1)" (list ? ",\n" : ".\n") list
    printf "%s.PP\nThe manual starts at README.md, in share/doc/tshdg.\n", list
}
