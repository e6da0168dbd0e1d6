# Prints gain.tsv. The input files are confirmation.tsv and check.tsv; and with JUDGE, the judge's values of the first design and
# of the best design.
function gain(first, best) {
    return first == 0 ? 0 : (first - best) / (first < 0 ? -first : first)
}

BEGIN { FS = OFS = "\t"; OFMT = "%.9g" }
FNR == 1 { file++; next }
file == 1 && FNR == 2 { first = $2; best = $3; first_finer = $4; best_finer = $5 }
file == 2 && $4 + 0 > error { error = $4 + 0 }
file > 2 && FNR == 2 { judged[file] = $2 }

END {
    print "first", "best", "gain", "first_finer", "gain_finer", "gain_judged", "gradient_error"
    print first, best, gain(first, best), first_finer, gain(first_finer, best_finer), (file > 2 ? gain(judged[3], judged[4]) : gain(first, best)), error + 0
}
