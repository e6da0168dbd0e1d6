# The dot-product tests of the transposed operators.
# seconds: 14
# quick: yes

unit test_adjoint
verdict 'transposed operators' 'largest dot-product error' "$(awk '/^largest dot-product/ { print $NF }' unit.log)" 0 1e-13 identity
