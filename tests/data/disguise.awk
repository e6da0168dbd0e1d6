# Writes a .su2 mesh again with its points and elements in a random order; turned about z by `angle` degrees, scaled by
# `scale`, and moved by `shift`. With `twist`, each element starts at a random vertex and runs either way. Set seed too.

function shuffle(count, order,    k, other, kept) {
    for (k = 0; k < count; k++) order[k] = k
    for (k = count - 1; k > 0; k--) {
        other = int(rand() * (k + 1))
        kept = order[k]; order[k] = order[other]; order[other] = kept
    }
}

# A polygon, or the two ends of a prism or a hexahedron, may start anywhere; so may a tetrahedron's base.
function element(line,    field, type, ring, count, first, sense, k, text) {
    split(line, field, " ")
    type = text = field[1]
    ring = type == 3 ? 2 : type == 9 || type == 12 ? 4 : 3
    count = type == 10 ? 4 : type >= 12 ? 2 * ring : ring
    first = int(twist * rand() * ring)
    sense = twist * rand() < 0.5 ? 1 : ring - 1
    for (k = 0; k < count; k++) text = text " " NUMBER[field[2 + (type == 10 && k == 3 ? 3 : k - k % ring + (first + sense * k) % ring)]]
    return text
}

function point(line,    x) {
    split(line, x, " ")
    return sprintf("%.17g %.17g %.17g", scale * (C * x[1] - S * x[2]) + shift, scale * (S * x[1] + C * x[2]) + shift, scale * x[3])
}

/=/ { HEADER[++blocks] = $0; if (/^NPOIN/) points = blocks; next }
NF { ROW[blocks, SIZE[blocks]++] = $0 }

END {
    srand(seed)
    C = cos(angle * atan2(0, -1) / 180)
    S = sin(angle * atan2(0, -1) / 180)
    shuffle(SIZE[points], OLD)
    for (k in OLD) NUMBER[OLD[k]] = k
    for (b = 1; b <= blocks; b++) {
        print HEADER[b]
        shuffle(SIZE[b], order)
        for (k = 0; k < SIZE[b]; k++) print b == points ? point(ROW[b, OLD[k]]) : element(ROW[b, order[k]])
    }
}
