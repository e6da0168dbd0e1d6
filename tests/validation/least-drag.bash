# The heaving and pitching airfoil of least mean drag.
# seconds: 800

# objective N COLUMN: the objectives are drag, lift and area.
objective() {
    pick "$2" <least-drag/confirmation.tsv | nth "$1"
}

name='least drag'
build least-drag
gain=$(calculate "1 - $(objective 1 best) / $(objective 1 first)")
verdict "$name" 'shortfall of the gain from 2%' "$(excess 0.02 "$gain")" 0 0 "mean cd goes from $(objective 1 first) to $(objective 1 best)"
verdict "$name" 'gain at order 4 with 5 harmonics' "$(calculate "1 - $(objective 1 best_finer) / $(objective 1 first_finer)")" "$gain" 20% \
    'the gain at order 3 with 2'
verdict "$name" 'mean cl' "$(objective 2 best)" "$(objective 2 first)" 1e-5 constraint
verdict "$name" area "$(objective 3 best)" "$(objective 3 first)" 0.01% constraint
