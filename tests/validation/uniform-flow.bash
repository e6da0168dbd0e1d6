# Uniform flow on deforming meshes of every shape.
# seconds: 12
# quick: yes

unit test_uniform
verdict 'uniform flow' 'residual on deforming meshes' "$(awk '/^largest residual/ { print $3 }' unit.log)" 0 1e-13 exact
