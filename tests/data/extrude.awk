# Extrudes a 2D mesh of order 2, in Gmsh's format 2, by one layer of thickness 1. Its ends are the group "ends".
# A recipe gives each node of an element as one of the plane element's, counted from 0, and a level: a, b or c.
BEGIN {
    recipe[8] = "10 0a 1a 1c 0c 2a 1b 2c 0b 2b"
    recipe[9] = "13 0a 1a 2a 0c 1c 2c 3a 5a 0b 4a 1b 2b 3c 5c 4c 3b 5b 4b"
    recipe[10] = "12 0a 1a 2a 3a 0c 1c 2c 3c 4a 7a 0b 5a 1b 6a 2b 3b 4c 7c 5c 6c 8a 4b 7b 5b 6b 8c 8b"
}
function lifted(node, level) { return 3 * node + index("abc", level) }
function add(text) { elements[++count] = count " " text }
/^\$EndPhysicalNames/ { print 2, 999, "\"ends\"" }
/^\$EndElements/ { print count; for (k = 1; k <= count; k++) print elements[k] }
/^\$/ { section = $1; first = NR + 1; print; next }
section == "$PhysicalNames" { $1++ }
section == "$Nodes" && NR == first { $1 *= 3 }
section == "$Nodes" && NR > first { for (k = 0; k < 3; k++) print 3 * $1 + k + 1, $2, $3, k / 2; next }
section == "$Elements" && NR > first {
    size = split(recipe[$2], parts); text = parts[1] " 2 " $4 " " $5
    for (k = 2; k <= size; k++) text = text " " lifted($(6 + substr(parts[k], 1, 1)), substr(parts[k], 2))
    add(text)
    for (end = 0; end < 2 && $2 != 8; end++) {
        text = $2 " 2 999 999"
        for (k = 6; k <= NF; k++) text = text " " lifted($k, end ? "c" : "a")
        add(text)
    }
}
section != "$Elements" && section != "$Periodic" { print }
section == "$Periodic" && NR == first { print 0 }
