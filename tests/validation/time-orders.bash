# The order of each marching scheme on a deforming mesh.
# seconds: 1
# quick: yes

mesh "$(input tests/data/box.geo)"
for scheme in bdf1=1 bdf2=2 dirk22=2 dirk33=3; do
    for steps in 160 320; do
        errors[steps]=$(tsassemble -q "$(input tests/data/carried.ini)" -s "time.scheme=${scheme%=*}" -s "time.step=1/$steps" -i mesh.nc |
            tssolve -q | post error --time 1 | pick error | nth 1)
    done
    verdict "${scheme%=*} on a deforming mesh" order "$(calculate "log(${errors[160]} / ${errors[320]}) / log(2)")" "${scheme#*=}" 0.1 exact
done
