#!/usr/bin/env bash
# Builds the release archives and their checksums into dist/.
set -euo pipefail
cd "$(dirname "$0")/.."

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# copy_licences FROM TO copies the licence and notice files that lie in FROM.
copy_licences() {
	local file
	while read -r file; do
		mkdir -p "$2"
		install -m 644 "$file" "$2/"
	done < <(find "$1/" -maxdepth 1 -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \))
}

# gather_licences TO covers Go, each linked module, and any package, such as a
# font, that has a licence of its own.
gather_licences() {
	local module module_dir package package_dir
	copy_licences "$(go env GOROOT)" "$1/go"
	require_licence "$1" go
	CGO_ENABLED=0 go list -deps -f '{{if and .Module (not .Module.Main)}}{{.Module.Path}}|{{.Module.Dir}}|{{.ImportPath}}|{{.Dir}}{{end}}' ./cmd/mrswpar |
		while IFS='|' read -r module module_dir package package_dir; do
			copy_licences "$module_dir" "$1/$module"
			require_licence "$1" "$module"
			copy_licences "$module_dir/licenses" "$1/$module" 2>/dev/null
			copy_licences "$package_dir" "$1/$package"
		done
}

require_licence() {
	if [ ! -d "$1/$2" ]; then
		echo "dist: found no licence for $2" >&2
		exit 1
	fi
}

# archive OS ARCH [LABEL]
archive() (
	export GOOS=$1 GOARCH=$2 GOAMD64=v1
	name=mrswpar-$1-$2${3:+-$3}
	root=$stage/$name
	mkdir -p "$root/scripts"
	make --silent build PROGRAM="$root/mrswpar"
	cp -R README.md docs "$root/"
	grep -rl '^#SBATCH' scripts | xargs -I{} cp {} "$root/scripts/"
	gather_licences "$root/licences"
	tar -C "$stage" -czf "dist/$name.tar.gz" "$name"
	echo "dist/$name.tar.gz"
)

rm -rf dist
mkdir dist
archive linux amd64
archive linux arm64
archive darwin arm64 untested

cd dist
if command -v sha256sum >/dev/null; then
	sha256sum -- *.tar.gz >SHA256SUMS
else
	shasum -a 256 -- *.tar.gz >SHA256SUMS
fi
