#!/usr/bin/env bash
# Redraws docs/gallery/ by running the commands in docs/gallery.md.
#
# MRSWPAR and FIGURES are as for figures.sh, whose runs this shares.
set -euo pipefail
# shellcheck source=scripts/pictures.sh
source "$(dirname "$0")/pictures.sh"

page=$root/docs/gallery.md

enter_runs
eval "$(awk '/^```/ { inside = ($0 == "```sh"); next } inside' "$page")"
grep -o '(gallery/[^)]*)' "$page" | tr -d '()' | while read -r picture; do
	mv "${picture#gallery/}" "$root/docs/$picture"
done
