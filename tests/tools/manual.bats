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
    for page in "$ROOT/README.md" "$ROOT"/docs/*.md; do
        while IFS='#' read -r file heading; do
            target=$(dirname "$page")/${file:-$(basename "$page")}
            echo "$page: $file#$heading" >last
            [ -e "$target" ] || { cat last && false; }
            [ -z "$heading" ] || sed -n 's/^##* //p' "$target" | tr 'A-Z ' 'a-z-' | tr -c -d 'a-z0-9_\n-' | grep -x -e "$heading" >/dev/null ||
                { cat last && false; }
        done < <(grep -o '\]([^) :]*)' "$page" | sed 's/^](//; s/)$//')
    done
}
