#!/usr/bin/env bash
# Tries the committed tree as a user gets it: installed from a clone, and from
# the archives. It needs an amd64 Linux machine with qemu-user.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

git clone --quiet "file://$root" "$scratch/clone"
commit=$(git -C "$scratch/clone" rev-parse --short=12 HEAD)
make -C "$scratch/clone" --silent install dist PREFIX="$scratch/prefix"
(cd "$scratch/clone/dist" && sha256sum --check SHA256SUMS)
cd "$scratch"
mv clone/testdata/reference clone/dist/*.tar.gz .
rm -rf clone
for archive in *.tar.gz; do
	tar -xzf "$archive"
	test -s "${archive%.tar.gz}/licences/go/LICENSE"
done
test -s prefix/share/bash-completion/completions/mrswpar

for program in prefix/bin/mrswpar mrswpar-linux-amd64/mrswpar; do
	"$program" version | grep "$commit"
	"$program" run example8 --overwrite --quiet
	test -s "$("$program" plot example8)"
	rm example8/plot.png
done

# matches_reference KERNEL COMMAND... runs a reference case, for which the program must choose that kernel.
matches_reference() {
	"${@:2}" run reference/transcritical.toml --overwrite --ranks 2 --set 'output.fields=["h","hu","hv","ha","hb"]' 2>&1 | grep "kernel  $1"
	prefix/bin/mrswpar diff transcritical reference/transcritical.paper.nc --json |
		awk -F'[:,]' '/"max"/ { fields++; print; if ($2 + 0 > 1e-10) bad = 1 } END { exit bad || fields != 5 }'
}
matches_reference neon qemu-aarch64 -L /usr/aarch64-linux-gnu mrswpar-linux-arm64/mrswpar
matches_reference scalar qemu-x86_64 -cpu Nehalem mrswpar-linux-amd64/mrswpar
echo "the release works"
