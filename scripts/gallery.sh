#!/usr/bin/env bash
# Redraws docs/gallery/ by running the commands in docs/gallery.md.
#
#   scripts/gallery.sh                  all pictures
#   scripts/gallery.sh gill galewsky    only the blocks of commands that draw these
#
# MRSWPAR and FIGURES are as for figures.sh, whose runs this shares.
set -euo pipefail
# shellcheck source=scripts/pictures.sh
source "$(dirname "$0")/pictures.sh"

names=$(IFS='|' && echo "${*:-.*}")
commands=$(awk -v wanted="--out ($names)[.]png" '
	/^```/ { if (block ~ wanted) printf "%s", block; block = ""; inside = ($0 == "```sh"); next }
	inside { block = block $0 "\n" }' "$root/docs/gallery.md")
if [[ -z $commands ]]; then
	echo "docs/gallery.md draws no picture named $*" >&2
	exit 2
fi

enter_runs
eval "$commands"
grep -o '[^ ]*\.png' <<<"$commands" | xargs -I{} mv {} "$root/docs/gallery/"
