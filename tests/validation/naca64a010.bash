# A NACA 64A010 that pitches at two frequencies, against a march.
# seconds: 500

f=0.197/pi

# against_march NAME FILE QUANTITY MULTIPLE TOLERANCE [BOUND]
against_march() {
    verdict "NACA 64A010, $1 frequencies" "$3 at $4 f" "$(amplitude_at "$3" "$4 * $f" "$2")" \
        "$(amplitude_at "$3" "$4 * $f" naca64a010/marched.nc)" "$5" 'our own march' "${6:-}"
}

build naca64a010 flow.nc marched.nc
against_march four naca64a010/flow.nc cd 0 5% 17%
against_march four naca64a010/flow.nc cl 1 1%
against_march four naca64a010/flow.nc cl 2.6 1% 2%
against_march four naca64a010/flow.nc cd 1.6 10%

# The drag has strong lines at 2f and 5.2f too.
tsassemble -q naca64a010/case.ini -s "time.frequencies=$f, 1.6*$f, 2*$f, 2.6*$f, 3.6*$f, 5.2*$f" -i naca64a010/flow.nc | tssolve -q -o flow.nc
against_march six flow.nc cd 0 5% 11%
against_march six flow.nc cl 1 1%
against_march six flow.nc cl 2.6 1%
against_march six flow.nc cd 1.6 10% 13%

# These are all the sums and differences of up to three forcing frequencies.
twelve=$(printf ",%s*$f" 0.6 1 1.6 2 2.6 3 3.6 4.2 4.6 5.2 6.2 7.8)
tsassemble -q naca64a010/case.ini -s "time.frequencies=${twelve#,}" -i flow.nc | tssolve -q -o twelve.nc
against_march twelve twelve.nc cd 0 5%
against_march twelve twelve.nc cl 1 1%
against_march twelve twelve.nc cl 2.6 1%
against_march twelve twelve.nc cd 1.6 10%
