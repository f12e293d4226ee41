#!/usr/bin/env bash
# Tests the NEON kernel under emulation, and holds it to the bits of this machine's
# vector kernel. It needs an amd64 Linux machine with AVX2, qemu-user and libc6-arm64-cross.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CGO_ENABLED=0
emulator="qemu-aarch64 -L /usr/aarch64-linux-gnu"

echo "-- no step depends on a product that Go fuses into a sum on arm64 alone"
mapfile -t stepping < <(go list ./kernel/... ./internal/geometry ./internal/model ./internal/model/{forcing,stir,timestep} |
	grep -v '/\(compiled\|generate\|scheme\)$')
GOARCH=arm64 go build -gcflags=-S "${stepping[@]}" 2>"$scratch/listing"
if grep -E '\sFN?M(ADD|SUB)D\s' "$scratch/listing" | grep -o '[^(]*\.go:[0-9]*' | sort -u | grep -v /portable/; then
	echo "write each product on the lines above as float64(x*y): see internal/portable" >&2
	exit 1
fi

echo "-- the kernel's tests, and every pass against this machine's"
go test ./kernel/internal/compiled -run AnotherArchitecture -record "$scratch/passes"
GOARCH=arm64 go test -exec "$emulator" ./kernel/internal/compiled -replay "$scratch/passes"
mapfile -t others < <(go list ./kernel/... ./internal/portable | grep -v '/\(compiled\|generate\)$')
GOARCH=arm64 go test -exec "$emulator" "${others[@]}"
go test ./kernel/internal/generate -run Samples -emulator "$emulator"

go build -o "$scratch/x86" ./cmd/mrswpar
GOARCH=arm64 go build -o "$scratch/arm64" ./cmd/mrswpar
cd "$scratch"
arm() { $emulator ./arm64 "$@"; }

echo "-- verify"
arm verify reference kernels --kernel neon --ranks 2

# moves CASE END KEY=VALUE... runs a case to half of END here, and goes on from that
# checkpoint both here and on Arm. The two must write the same numbers.
moves() {
	local keys=("${@:3}") file
	echo "$*"
	rm -rf here there
	./x86 run "$1" --out here --quiet --ranks 1 --set "time.end=$2/2" "${keys[@]/#/--set=}"
	cp -R here there
	./x86 resume here --quiet --ranks 1 --set "time.end=$2"
	arm resume there --ranks 2 --set "time.end=$2" 2>&1 | grep 'kernel  *neon' >/dev/null
	./x86 diff here there --json | awk -F'[:,]' '/"max"/ { fields++; if ($2 + 0 != 0) { print; bad = 1 } } END { exit bad || !fields }'
	for file in here/*.csv; do
		cmp "$file" "there/${file#here/}"
	done
}

echo "-- a run that moves to Arm keeps every bit"
small=(grid.nx=37 grid.ny=26)
forced=(forcing.viscosity=0.002 forcing.drag=0.1 'forcing.force_x=0.01*y*t' 'forcing.mass=0.01*x*t/(1 + t*x^2)')
for variant in paper sharp fine; do
	moves orszag-tang 1.5 "${small[@]}" "scheme.variant=$variant"
	# The tails of this bump are subnormal.
	moves example8 4 "${small[@]}" "scheme.variant=$variant" boundary.x=outflow boundary.y=open 'initial.u=exp(-9*(x^2 + y^2))' physics.f=0.2
	moves example8 2 "${small[@]}" "scheme.variant=$variant" boundary.x=open boundary.y=wall "${forced[@]}" forcing.hold=true \
		'physics.topography=0.1*sin(x)*cos(y)' physics.f=0.2 physics.beta=0.01 'average.fields=["u","vorticity"]'
	moves dam-break 0.1 "scheme.variant=$variant"
done
# The unbalanced scheme solves a cubic for the depth of each ghost cell.
moves example8 2 "${small[@]}" scheme.balanced=false boundary.x=outflow boundary.y=outflow initial.u=0.3 initial.v=0.2 physics.f=0.2
moves beta-turbulence 1 grid.nx=48 grid.ny=32 initial.ha=0.03 history.budget=true
cat >globe.toml <<'END'
sphere = { radius = 2, omega = 0.7 }
grid = { nx = 42, ny = 20 }
time.end = 1
history.budget = true
stirring = { wavenumber = 3, amplitude = 0.05, memory = 0.1 }
forcing = { viscosity = 0.002, resistivity = 0.001 }
tracers.dye = { initial = "cos(lat)*sin(lon)", diffusivity = 0.001 }

[initial]
h = "1 + 0.2*cos(lat)*cos(lon)"
u = "0.3*cos(lon)*sin(lat)"
v = "-0.3*sin(lon)"
flux_function = "0.7*cos(lat)*sin(lon)"
END
moves globe.toml 0.5
echo "NEON gives the same bits"
