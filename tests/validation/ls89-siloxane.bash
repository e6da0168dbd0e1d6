# Rubino's design of LS89 in siloxanes.
# seconds: 1400

include tests/validation/common/studies.bash
optimized ls89-siloxane mdm=19.2% mdm-cubic=12.0% mixture=none mixture-cubic=none
verdict 'LS89 in MDM and MM' 'entropy generation on a table' "$(cell mixture first <ls89-siloxane/gains.tsv)" \
    "$(cell mixture-cubic first <ls89-siloxane/gains.tsv)" 0.01% 'its equation of state'
