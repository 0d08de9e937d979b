#!/usr/bin/env bash
# Prints each link of these Markdown pages whose file or #anchor does not exist.
# Usage: check-links.sh PAGE...
set -euo pipefail

# A page without its blocks of code, where a comment could pass for a heading.
prose() {
    local fence='/^```/'
    sed "$fence,${fence}d" "$1"
}

# A heading's anchor is its text in lower case, with hyphens for spaces and no other punctuation.
anchors() {
    prose "$1" | LC_ALL=C sed -nE '/^#+ /{s/^#+ //; s/[^[:alnum:]_ -]//g; s/ /-/g; s/.*/\L&/p}'
}

for page; do
    while IFS='#' read -r file anchor; do
        target=$page
        [[ -z $file ]] || target=$(dirname "$page")/$file
        if [[ ! -e $target ]]; then
            echo "$page: there is no $file"
        elif [[ -n $anchor ]] && ! grep -qxF -e "$anchor" <(anchors "$target"); then
            echo "$page: there is no $file#$anchor"
        fi
    done < <(prose "$page" | grep -oP '(\]\(|<img src=")\K[^)"]+')
done
