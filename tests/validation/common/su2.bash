# Shipped cases on meshes of SU2's test cases, with only the names of their boundaries changed.
has_data su2-meshes || exit 0

# adopt CASE MESH WALL ORDER SED: leaves su2/flow.nc.
adopt() {
    copy "$1"
    mv "$1" su2
    sed -i -E "$5" su2/case.ini
    make -s -C su2 TSHDG_BIN= "MESH=$(input "DATA/su2-meshes/$2.su2")" "CURVE=$3" "SET=space.order=$4" flow.nc
}
