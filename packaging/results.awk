# Rewrites the marked blocks of a page of the manual, for packaging/results. A block runs from one of these lines to <!-- end -->:
#
#   <!-- validation summary -->            the count of each verdict, and the machine
#   <!-- validation misses -->             the rows that miss or fail
#   <!-- validation first PART... -->      the first row of each part
#   <!-- bench PART TABLE [COLUMN]... -->  those columns, or all, of the part's TABLE.tsv, and the machine
#
# Each block's function returns its new text, or nothing if there is no result for the block.

function fail(message) {
    printf "%s:%d: %s\n", FILENAME, FNR, message >"/dev/stderr"
    has_failed = 1
    exit 1
}

# The Markdown row of the tab-separated line's fields, which the list names by number.
function table_row(line, list,    fields, wanted, count, k, text) {
    gsub(/[|*]/, "\\\\&", line)
    split(line, fields, "\t")
    count = split(list, wanted, " ")
    for (k = 1; k <= count; k++) text = text "| " fields[wanted[k]] " "
    return text "|\n"
}

function table_head(line, list,    rule) {
    gsub(/_/, " ", line)
    rule = list " "
    gsub(/ *[0-9]+ +/, "|---", rule)
    return table_row(line, list) rule "|\n"
}

function field(line, number,    fields) {
    split(line, fields, "\t")
    return fields[number]
}

function summary(    k, verdicts, seen, parts) {
    for (k = 1; k <= row_count; k++) {
        verdicts[field(rows[k], VERDICT)]++
        parts += !seen[field(rows[k], PART)]++
    }
    return sprintf("The %d parts with results have these verdicts: %d `pass`, %d `miss`, %d `FAIL`, %d `shown` and %d `skipped`. Machine: %s.\n",
        parts, verdicts["pass"], verdicts["miss"], verdicts["FAIL"], verdicts["shown"], verdicts["skipped"], ENVIRON["VALIDATION_MACHINE"])
}

function misses(    list, k, text) {
    list = "2 3 4 5 6 8"
    for (k = 1; k <= row_count; k++)
        if (field(rows[k], VERDICT) ~ /^(miss|FAIL)$/) text = text table_row(rows[k], list)
    return text == "" ? "No value misses its tolerance.\n" : table_head(header, list) text
}

function first_rows(    list, word, k, text) {
    list = "2 3 4 5 7"
    for (word = 4; word < NF; word++) {
        k = 1
        while (k <= row_count && field(rows[k], PART) != $word) k++
        if (k <= row_count) text = text table_row(rows[k], list)
    }
    return text == "" ? "" : table_head(header, list) text
}

function validation_block() {
    if ($3 !~ /^(summary|misses|first)$/) fail("there is no block 'validation " $3 "'")
    if (!row_count) return ""
    if ($3 == "summary") return summary()
    return $3 == "misses" ? misses() : first_rows()
}

# The numbers of the columns that the block's marker names, in a table with this header.
function bench_columns(line,    names, count, number, k, list) {
    count = split(line, names, "\t")
    for (k = 1; k <= count; k++) {
        number[names[k]] = k
        if (NF == 5) list = list " " k
    }
    for (k = 5; k < NF; k++) {
        if (!($k in number)) fail("the table " $4 " of the benchmark " $3 " has no column '" $k "'")
        list = list " " number[$k]
    }
    return list
}

function bench_block(    folder, file, machine, line, list, header_text, text) {
    folder = ENVIRON["BENCHMARKS"] "/" $3
    file = folder "/" $4 ".tsv"
    if ((getline machine <(folder "/machine")) <= 0) return ""
    close(folder "/machine")
    while ((getline line <file) > 0) {
        if (line ~ /^#/) continue
        if (list == "") {
            list = bench_columns(line)
            header_text = table_head(line, list)
        } else {
            text = text table_row(line, list)
        }
    }
    close(file)
    return text == "" ? "" : header_text text "\nMachine: " machine ".\n"
}

BEGIN {
    PART = 1
    VERDICT = 8
    table = ENVIRON["VALIDATION_TABLE"]
    if (table != "" && (getline header <table) > 0)
        while ((getline line <table) > 0) rows[++row_count] = line
}

/^<!-- (validation|bench) .* -->$/ {
    if (is_in_block) fail("the block before has no <!-- end -->")
    is_in_block = 1
    block = $2 == "bench" ? bench_block() : validation_block()
    print
    if (block != "") printf "\n%s\n", block
    next
}

$0 == "<!-- end -->" { is_in_block = 0 }

!is_in_block || block == ""

END {
    if (is_in_block && !has_failed) fail("the last block has no <!-- end -->")
}
