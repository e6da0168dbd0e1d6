#!/usr/bin/env bats
# The commands of the README and of the tutorial, as they stand there; and the rest of the manual.
load common

# The sh blocks of a page. The bootstrap script is what runs these tests, and tests/distcheck runs its demo.
commands() {
    awk '/^```/ { inside = $0 == "```sh"; next } inside && !/scripts\/bootstrap/' "$ROOT/$1"
}

@test "the README's commands run, with only what they install" {
    commands README.md >script
    home=$PWD
    (cd "$ROOT" && HOME=$home PATH=/usr/bin:/bin bash -e -o pipefail "$home/script") >log
    [ "$(grep -c '^c[ld]' log)" -ge 6 ]
    [[ -s wing/loop.png && -s wing/wake.gif && -s wing/flow.pvd ]]
}

@test "the tutorial's commands run, and its gain holds at the higher order" {
    commands docs/tutorial.md >script
    bash -e -o pipefail script >log
    [ "$(grep -c $'\tconverged\t' log)" -eq 3 ]
    awk '$1 == "mean(cd)" { gains = $3 < $2 && $5 < $4 } END { exit !gains }' tutorial/confirmation.tsv
    [ "$(find tutorial -name '*.png' -size +4k | wc -l)" -eq 7 ]
}

@test "the page of keys is that of the parser's table" {
    tsassemble --keys | awk -f "$ROOT/packaging/keys.awk" | diff - "$ROOT/docs/case-keys.md"
}

@test "every link of the manual leads to a file and a heading" {
    for page in "$ROOT"/{README,CHANGELOG}.md "$ROOT"/docs/*.md "$ROOT"/cases/*/README.md; do
        while IFS='#' read -r file heading; do
            target=$(dirname "$page")/${file:-$(basename "$page")}
            echo "$page: $file#$heading" >last
            [ -e "$target" ] || { cat last && false; }
            [ -z "$heading" ] || sed -n 's/^##* //p' "$target" | tr 'A-Z ' 'a-z-' | tr -c -d 'a-z0-9_\n-' | grep -x -e "$heading" >/dev/null ||
                { cat last && false; }
        done < <(grep -o '\]([^) :]*)' "$page" | sed 's/^](//; s/)$//')
    done
}

# pages: a manual of two pages, whose blocks hold old text.
pages() {
    mkdir -p docs/benchmarks
    block() { printf '<!-- %s -->\nold %s\n<!-- end -->\nprose\n' "$1" "$1"; }
    { block 'validation summary' && block 'validation misses' && block 'validation first one absent' && block 'validation first absent'; } >docs/validation.md
    { block 'bench solver runs run peak_mb' && block 'bench solver ratios' && block 'bench ranks ratios'; } >docs/performance.md
    echo old | tee docs/benchmarks/{solver-runs,ranks-ratios}.tsv >docs/speed.png
}

# result PART ROW...: a part of the validation that has ended. A row has commas between its cells.
result() {
    mkdir -p "validate/$1"
    printf '%s\n' "${@:2}" | tr , '\t' >"validate/$1/rows.tsv"
    touch "validate/$1/tools"
}

generate() {
    "$ROOT/packaging/results" docs validate bench
}

@test "make docs leaves the manual alone where there are no results" {
    pages
    cp -r docs before
    generate
    diff -r before docs
    cp -r "$ROOT/docs" real
    "$ROOT/packaging/results" real validate bench
    diff -r "$ROOT/docs" real
}

@test "make docs tabulates the validation, and keeps the parts that have not run again" {
    pages
    result one 'wing,lift,1.01,1,2%,exact,pass' 'wing,|drag|,3,2,1% or 60%,measured,miss'
    result two 'duct,flow,5,5,1%,measured,pass'
    result running 'pipe,flow,9,5,1%,exact,miss' && rm validate/running/tools
    echo 'an abacus' >validate/machine
    generate
    grep -q '^The 2 parts .* 2 .pass., 1 .miss., 0 .FAIL.*an abacus' docs/validation.md
    grep -q -x -F '| wing | \|drag\| | 3 | 2 | 1% or 60% | miss |' docs/validation.md
    grep -q -x -F '| wing | lift | 1.01 | 1 | exact |' docs/validation.md
    [ "$(grep -c -x -e '|---|---|---|---|---|' -e prose docs/validation.md)" -eq 5 ]
    [ "$(grep '^old' docs/validation.md)" = 'old validation first absent' ]
    cp -r docs before && generate && diff -r before docs

    rm -r validate/one
    result two 'two,the comparison,,,,give DATA,skipped'
    result three "three,every command succeeds,,,,status 1; see $PWD/log,FAIL" && rm validate/three/tools
    generate
    [ "$(cut -f 1,8 docs/validation.tsv | xargs)" = 'part verdict one pass one miss three FAIL two pass' ]
    [ "$(grep -c -e '| miss |$' -e '| FAIL |$' docs/validation.md)" -eq 2 ]
    run -1 grep -r -F "$PWD" docs
}

@test "make bench keeps each part, and make docs tabulates those that have ended" {
    pages
    mkdir parts
    cat >parts/solver <<END
#!/usr/bin/env bash
. "$ROOT/tests/benchmarks/clock.bash" && cd "\$1"
printf '# a note\nrun\tseconds\tpeak_mb\ndemo\t5\t900\n' >runs.tsv
ratio 'slow over fast' 6 4
END
    { cat parts/solver && echo false; } >parts/ranks
    chmod +x parts/*
    export BENCH_PARTS=$PWD/parts
    [ "$("$ROOT/tests/benchmarks/run" . bench solver | sed 1d)" = $'slow over fast\t6\t4\t1.5' ]
    run -1 "$ROOT/tests/benchmarks/run" . bench ranks
    refuses 2 "no part 'third'" "$ROOT/tests/benchmarks/run" . bench third
    generate
    [ "$(grep '^[|o]' docs/performance.md | sed -n '1,3p; 6,$p')" = $'| run | peak mb |\n|---|---|\n| demo | 900 |\n| slow over fast | 6 | 4 | 1.5 |\nold bench ranks ratios' ]
    [ "$(grep -c '^Machine: .* cores, .* GB' docs/performance.md)" -eq 2 ]
    sed 1d docs/benchmarks/solver-runs.tsv | cmp - bench/solver/runs.tsv
    [ "$(cat docs/benchmarks/ranks-ratios.tsv docs/speed.png | xargs)" = 'old old' ]

    sed -i s/peak_mb/megabytes/ docs/performance.md
    refuses 1 "has no column 'megabytes'" generate
    printf '<!-- validation misses -->\nprose\n' >docs/validation.md
    refuses 1 'has no <!-- end -->' generate
    grep -q prose docs/validation.md
}
