# A blade's force against that of a march.

# mismatch whole|unsteady QUANTITY SPECTRAL.nc MARCHED.nc: the root mean square of the difference on the first blade, in
# percent of that of the whole marched signal or of its unsteady part. It is summed over their spectra.
mismatch() {
    {
        post spectrum "$2" -i "$3" | pick frequency amplitude phase | sed 's/$/\t1/'
        post spectrum -q "$2.1" -i "$4" | pick frequency amplitude phase | sed 's/$/\t-1/'
    } | strict_awk -v part="$1" '
        {
            key = sprintf("%.6g", $1); weight[key] = $1 > 0 ? 0.5 : 1
            x[key] += $4 * $2 * cos($3 * pi / 180); y[key] += $4 * $2 * sin($3 * pi / 180)
        }
        $4 < 0 && (part == "whole" || $1 > 0) { signal += weight[key] * $2^2 }
        END { for (key in x) miss += weight[key] * (x[key]^2 + y[key]^2); print finite(100 * sqrt(miss / signal)) }'
}
