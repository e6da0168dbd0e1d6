# Writes a conformal O-grid about a NACA 0012 in SU2's format: polar lines in the plane where the
# Joukowski map makes the airfoil nearly a circle. Takes -v around=N, which must be even.

function thickness(x) {
    return 0.6 * (0.2969 * sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))))
}

# The upper surface at x, in that plane, is where z = w + C^2 / w. Sets its modulus and argument.
function unmap(x,    y, size, turn, re, im) {
    y = thickness(x)
    x -= CENTER
    size = (((x - 2 * C)^2 + y^2) * ((x + 2 * C)^2 + y^2))^0.25
    turn = (atan2(y, x - 2 * C) + atan2(y, x + 2 * C)) / 2
    re = (x + size * cos(turn)) / 2
    im = (y + size * sin(turn)) / 2
    modulus = sqrt(re^2 + im^2)
    argument = atan2(im, re)
}

function wall_radius(angle,    nose, tail, k) {
    nose = 0
    tail = 1
    for (k = 0; k < 45 && angle > 0; k++) {
        unmap((nose + tail) / 2)
        if (argument > angle)
            nose = (nose + tail) / 2
        else
            tail = (nose + tail) / 2
    }
    return angle > 0 ? modulus : C
}

function node(i, ring) {
    return ring * around + i % around
}

function boundary(name, ring,    i) {
    printf "MARKER_TAG= %s\nMARKER_ELEMS= %d\n", name, around
    for (i = 0; i < around; i++)
        print 3, node(i, ring), node(i + 1, ring)
}

BEGIN {
    FOCUS = 0.0079 # half the nose's radius
    CENTER = (1 + FOCUS) / 2
    C = (1 - FOCUS) / 4
    RADIUS = 30
    step = 8 * atan2(1, 1) / around
    rings = int(3 * around / 8)
    printf "NDIME= 2\nNELEM= %d\n", around * rings
    for (k = 0; k < around * rings; k++) {
        ring = int(k / around)
        print 9, node(k, ring), node(k, ring + 1), node(k + 1, ring + 1), node(k + 1, ring)
    }
    for (i = 0; 2 * i <= around; i++)
        wall[i] = wall[around - i] = wall_radius(i * step)
    print "NPOIN=", around * (rings + 1)
    for (ring = 0; ring <= rings; ring++)
        for (i = 0; i < around; i++) {
            r = wall[i] * (RADIUS / wall[i])^((exp(3 * ring / rings) - 1) / (exp(3) - 1))
            printf "%.15g %.15g\n", CENTER + (r + C^2 / r) * cos(i * step), (r - C^2 / r) * sin(i * step)
        }
    print "NMARK= 2"
    boundary("airfoil", 0)
    boundary("farfield", rings)
}
