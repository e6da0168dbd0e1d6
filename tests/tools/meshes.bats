#!/usr/bin/env bats
# Mesh files as users bring them. A mesh is read rightly if Poisson's equation comes out exact on it.
load common

ENDS=(-s boundary.front.type=symmetry -s boundary.back.type=neumann)

is_exact() {
    solve "$1" "$DATA/poisson.ini" "${@:2}"
    near "$(relative_error)" 0 1e-9
}

# The square's .geo, with more lines after it.
box_with() {
    printf 'Include "%s";\n%s\n' "$DATA/box.geo" "$2" >more.geo
    solid_mesh "$1" more.geo "${@:3}"
}

# A version 2.2 file of the given node lines and element lines.
write_msh() {
    printf '%s\n' "\$MeshFormat" '2.2 0 8' "\$EndMeshFormat" "\$Nodes" "$(wc -l <<<"$1")" "$1" "\$EndNodes" \
        "\$Elements" "$(wc -l <<<"$2")" "$2" "\$EndElements"
}

@test "versions 2.2 and 4.1 read alike as text and binary, also from a pipe" {
    for format in msh22 msh41; do
        box text.msh -order 2 -format $format
        box binary.msh -order 2 -format $format -bin
        is_exact text.msh
        is_exact - <binary.msh
    done
}

# bats test_tags=long
@test "every shape and geometric order has its nodes in place" {
    for shape in 1 2 3 4 5; do
        for order in 1 2 3 4 5; do
            box box.msh -order $order -setnumber shape $shape -setnumber shear 0.3 -setnumber nx 2 -setnumber ny 1 \
                -setnumber clockwise $((order % 2))
            if ((shape < 3)); then is_exact box.msh; else is_exact box.msh "${ENDS[@]}"; fi
        done
    done
}

@test "CRLF, unknown sections, parametric nodes, partitions and strays change nothing" {
    box plain.msh -format msh22
    {
        head -n 3 plain.msh
        printf '$%s\n' Comments 'Nodes is no section here' EndComments
        tail -n +4 plain.msh
        printf '$%s\n1\n$%s\n' NodeData EndNodeData
    } | sed 's/$/\r/' >odd.msh
    is_exact odd.msh
    for format in msh22 msh41; do
        box_with odd.msh 'Point(9) = {3, 3, 0}; Line(9) = {3, 9}; Physical Point(1) = {9}; Physical Curve("stray") = {9};
            Mesh.SaveParametric = 1;' -order 2 -format $format
        is_exact odd.msh
    done
    box odd.msh -part 2
    is_exact odd.msh
}

@test "node tags may be sparse and out of order" {
    box plain.msh -format msh22
    awk '/^\$/ { section = $0; row = 0 } { row++ }
        row > 2 && section == "$Nodes" { $1 = sprintf("%d", 1e9 - 7919 * $1) }
        row > 2 && section == "$Elements" { for (k = 6; k <= NF; k++) $k = sprintf("%d", 1e9 - 7919 * $k) } 1' plain.msh >sparse.msh
    is_exact sparse.msh
    box plain.msh -format msh41
    awk '/^\$/ { section = $0; row = 0 } { row++ } row > 2 && section == "$Nodes" && NF == 1 { $1 = sprintf("%d", 1e9 - 7919 * $1) }
        row > 2 && section == "$Elements" { if (!left--) left = $4; else for (k = 2; k <= NF; k++) $k = sprintf("%d", 1e9 - 7919 * $k) } 1' plain.msh >sparse.msh
    is_exact sparse.msh
}

@test "elements may be in two groups, and groups may have accents, spaces or only a number" {
    local name="bord d'entrée"
    for format in msh22 msh41; do
        box_with two.msh "Physical Surface(\"again\") = {1}; Physical Curve(\"$name\") = {4}; Physical Curve(77) = {2};" -format $format
        mesh2hdg -q two.msh | post info | grep -q 'elements  *12:'
        sed "s/boundary left/boundary $name/; s/boundary right/boundary 77/" "$DATA/poisson.ini" >case.ini
        solve two.msh case.ini
        near "$(amplitude "flux:$name")" 0.25 1e-9
        near "$(amplitude flux:77)" -1.25 1e-9
    done
}

@test "periodic sides pair up, with one element across the period too" {
    printf '[flow]\nequations=convection-diffusion\nvelocity=1,0\ndiffusivity=1\n[exact]\nu=y\n[boundary top]\ntype=dirichlet\nvalue=1
        [boundary bottom]\ntype=dirichlet\n[boundary left]\ntype=periodic\npartner=right\n[boundary right]\ntype=periodic\n' >case.ini
    for nx in 1 3; do
        box_with box.msh 'Periodic Curve{2} = {4} Translate{1, 0, 0};' -setnumber shape 2 -setnumber nx $nx -setnumber shear 0.4
        solve box.msh case.ini
        near "$(relative_error)" 0 1e-9
    done
    box_with box.msh 'Transfinite Curve{2} = 3 Using Progression 1.2;'
    mesh2hdg -q box.msh -o mesh.nc
    refuses 1 "case.ini:.*element [0-9]+ at \(0, 0.[27]5\) on 'left' has no match" tsassemble case.ini -i mesh.nc
}

@test "a doubly periodic mesh reads alike with and without the affine lines of its Periodic section" {
    printf '[flow]\nequations=convection-diffusion\ndiffusivity=1\nsource=2*pi*cos(2*pi*t)\n[time]\nfrequency=1\nharmonics=1\nprescribe_initial=on
        [boundary left]\ntype=periodic\npartner=right\n[boundary top]\ntype=periodic\npartner=bottom\n' >case.ini
    for format in msh22 msh41; do
        box_with $format.msh 'Periodic Curve{2} = {4} Translate{1, 0, 0}; Periodic Curve{3} = {1} Translate{0, 1, 0};' -format $format
        sed '/^Affine /d; /^.Periodic/,$s/^16 .* .* .*/0/' $format.msh >bare.msh
        run ! cmp -s $format.msh bare.msh
        for mesh in $format.msh bare.msh; do
            solve "$mesh" case.ini
            near "$(amplitude u@0.3,0.6 1)" 1 1e-9
        done
    done
}

@test "a name may hold a comment's mark" {
    box_with box.msh 'Physical Curve("side #2; east") = {2};'
    printf '%s\n' '[flow]' 'equations = convection-diffusion; cut' 'diffusivity = 1 # cut' '[exact]' 'u = y' '[boundary top]' 'type = dirichlet' \
        'value = 1' '[boundary bottom]' 'type = dirichlet' '[boundary left]' 'type = periodic' 'partner = "side #2; east" ; cut' >case.ini
    solve box.msh case.ini
    near "$(relative_error)" 0 1e-9
}

@test "a group inside the mesh has no outward flow" {
    write_msh $'1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0' $'1 2 2 9 1 1 2 3\n2 2 2 9 1 1 3 4\n3 1 2 1 1 1 2\n4 1 2 1 1 2 3\n5 1 2 1 1 3 4\n6 1 2 1 1 4 1\n7 1 2 2 1 1 3' >cut.msh
    printf '[flow]\nequations=convection-diffusion\ndiffusivity=1\nsource=1\n[boundary 1]\ntype=dirichlet\n' >case.ini
    solve cut.msh case.ini
    near "$(amplitude flux:1)" 1 1e-9
    refuses 1 "'2' lies inside the mesh" post series flux:2 -i flow.nc
    refuses 1 "'2' lies inside the mesh" post surface 2 -i flow.nc
}

@test "probes find every wall point of a boundary-layer mesh" {
    airfoil-geo 0012 --around 16 --first-layer 1e-5 >airfoil.geo
    gmsh -v 1 -2 -order 3 airfoil.geo >/dev/null
    printf '[flow]\nequations=convection-diffusion\ndiffusivity=1\n[space]\norder=1\n[boundary airfoil]\ntype=dirichlet\nvalue=1
        [boundary farfield]\ntype=dirichlet\n' >case.ini
    solve airfoil.msh case.ini
    mapfile -t probes < <(post surface airfoil -i flow.nc | awk 'NR > 1 { print "u@" $2 "," $3 }')
    post spectrum "${probes[@]}" -i flow.nc | awk 'NR > 1 && ($3 - 1)^2 < 1e-6 { good++ } END { exit good != NR - 1 || good < 32 }'
}

@test "missing groups are explained" {
    box_with bare.msh 'Delete Physicals;'
    refuses 1 'bare.msh: there are no physical groups.*Physical Curve' mesh2hdg bare.msh
    box_with some.msh 'Delete Physicals; Physical Curve(1) = {1:3}; Physical Surface(1) = {1};'
    refuses 1 '2 boundary faces are in no physical group, the first at \(0, 0.25\)' mesh2hdg some.msh
    box_with curves.msh 'Delete Physicals; Physical Curve(1) = {1:4};'
    refuses 1 'no cells, only curves; add Physical Surface' mesh2hdg curves.msh
    box_with skin.msh 'Delete Physicals; Physical Surface(1) = {1, part[2]};' -setnumber shape 5
    refuses 1 'Physical Volume' mesh2hdg skin.msh
}

@test "inverted and overlapping elements are named" {
    write_msh $'1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0.5 0.6 0\n5 0.5 0.5 0\n6 0 0.5 0' '42 9 2 1 1 1 2 3 4 5 6' >bent.msh
    refuses 1 'element 42, a triangle, is inverted at \(' mesh2hdg bent.msh
    write_msh $'1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0.2 0.2 0' $'7 2 2 1 1 1 2 3\n8 2 2 1 1 2 4 3' >folded.msh
    refuses 1 'elements 7 and 8 overlap at \(0.5, 0.5\)' mesh2hdg folded.msh
}

@test "a surface or a volume that lies on another is refused with the place, and one beside it is not" {
    # second X Y Z LENGTH HEIGHT DEPTH: meshes a unit square or cube, and a block with nodes of its own.
    second() {
        local kind=Surface side=Curve shapes="Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {$1, $2, 0, $4, $5};"
        ((dim == 2)) || kind=Volume side=Surface shapes="Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {$1, $2, $3, $4, $5, $6};"
        printf '%s\n' 'SetFactory("OpenCASCADE");' "$shapes" "Physical $kind(1) = {1, 2}; Physical $side(2) = $side{:};" \
            'MeshSize{:} = 0.4;' >two.geo
        gmsh -v 1 "-$dim" two.geo >/dev/null
    }
    for dim in 2 3; do
        second 0.4 0.4 0.4 0.2 0.01 0.2
        refuses 1 'two.msh: two parts of the mesh overlap.* at .0\.[456][0-9]*, 0\.4' mesh2hdg two.msh -o mesh.nc
        second 0 0 0 1 1 1
        refuses 1 'two parts of the mesh overlap' mesh2hdg two.msh
        second 0.99 0 0 1 1 1
        refuses 1 'overlap by 0.01 at .(1|0.99),' mesh2hdg two.msh
        second 1 0.13 0 1 1 1
        mesh2hdg -q two.msh -o mesh.nc
    done
}

@test "other versions and elements are refused with gmsh's option" {
    box old.msh -format msh40
    refuses 1 'version 4.0 .*-format msh41' mesh2hdg old.msh
    box old.msh -format msh1
    refuses 1 'version 1 .*-format msh41' mesh2hdg old.msh
    box high.msh -order 6
    refuses 1 'order 6 .*-order 5' mesh2hdg high.msh
    box_with thin.msh 'Mesh.SecondOrderIncomplete = 1;' -order 2 -setnumber shape 2
    refuses 1 'SecondOrderIncomplete = 0' mesh2hdg thin.msh
    write_msh '1 0 0 0' '1 7 2 1 1 1 1 1 1 1' >pyramid.msh
    refuses 1 'pyramid.msh: line 10.*pyramids.*Recombine' mesh2hdg pyramid.msh
}

@test "truncated files and absurd counts are refused" {
    for options in '-format msh22' '-format msh22 -bin' '-format msh41' '-bin'; do
        # shellcheck disable=SC2086 # the options are several words
        box whole.msh $options
        size=$(wc -c <whole.msh)
        for tenths in 0 1 3 5 7 9; do
            head -c $((size * tenths / 10)) whole.msh >cut.msh
            refuses 1 '^mesh2hdg: cut.msh: ' mesh2hdg cut.msh
        done
    done
    write_msh '1 0 0 0' '1 15 0 1' | sed '5s/.*/4000000000/' >huge.msh
    refuses 1 'line 5.*count of 4000000000' mesh2hdg huge.msh
    refuses 1 'not a Gmsh .msh or an SU2 .su2 file' mesh2hdg "$DATA/box.geo"
}

# bats test_tags=long
@test "VTK's own reader finds every node and value in place" {
    /usr/bin/python3 -c 'import vtk' || skip "python3-vtk9 is not installed"
    for shape in 1 2 3 4 5; do
        box box.msh -order 2 -setnumber shape $shape -setnumber shear 0.3 -setnumber nx 1 -setnumber ny 1
        for order in 1 2 3 4 5; do
            box other.msh -order $order -setnumber shape $shape -setnumber shear 0.3 -setnumber nx 1 -setnumber ny 1
            mesh2hdg -q other.msh | post vtk -o "mesh$shape$order.vtu"
        done
        for order in 3 4 6; do
            ends=("${ENDS[@]}")
            ((shape > 2)) || ends=()
            solve box.msh "$DATA/poisson.ini" -s space.order=$order "${ends[@]}"
            post vtk -i flow.nc -o "flow$shape$order.vtu"
        done
    done
    /usr/bin/python3 "$DATA/read_vtk.py" ./*.vtu >errors
    [ "$(wc -l <errors)" -eq 40 ]
    while read -r cells misplaced wrong; do
        ((cells > 0))
        near "$misplaced" 0 1e-9
        near "$wrong" 0 1e-8
    done <errors
}
