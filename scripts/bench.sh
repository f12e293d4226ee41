#!/usr/bin/env bash
# Measures the tables of docs/performance.md. Run it on an otherwise idle machine.
#
#   scripts/bench.sh [yardstick] [overheads] [ranks] [resources] [integrators]
#
# Each pair of runs alternates ROUNDS times, or three times as often where it is close,
# and their medians are compared.
# It needs a C compiler, GNU time, taskset and a launcher: MPIRUN, or else mpirun.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
program=${MRSWPAR:-$root/bin/mrswpar}
rounds=${ROUNDS:-7}
read -ra launcher <<<"${MPIRUN:-mpirun}"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

number() { awk -F'[:,] *' -v key="\"$1\"" '$1 ~ key { print $2 + 0 }'; }
median() { printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"; }
grid() { echo "--set grid.nx=$1 --set grid.ny=${2:-$1}"; }

# These print updates a second.
one() { "$program" bench --json --ranks 1 "$@" | number updates_per_second; }
mpi() { "${launcher[@]}" -n "$1" "$program" bench --json "${@:2}" | number updates_per_second; }
# apart runs two copies that never talk, and counts both at the slower one's speed.
apart() {
	local core
	for core in 0 1; do
		taskset -c "$core" "$program" bench --json --ranks 1 "$@" | number updates_per_second &
	done | sort -g | awk 'NR == 1 { print 2 * $1 }'
}
tuned() { "$scratch/tuned" 1024 20 | awk '/updates/ { print $NF }'; }

# compare NAME FACTOR COMMAND BASE prints the medians, and their ratio over FACTOR.
compare() {
	local ours=() base=() round
	for ((round = 0; round < rounds; round++)); do
		ours+=("$($3)")
		base+=("$($4)")
	done
	awk -v name="$1" -v factor="$2" -v a="$(median "${ours[@]}")" -v b="$(median "${base[@]}")" \
		'BEGIN { printf "%-46s %5.2f   (%.1f against %.1f million updates a second)\n", name, a / b / factor, a / 1e6, b / 1e6 }'
}

yardstick() {
	"${CC:-gcc}" -O3 -march=native -o "$scratch/tuned" "$root/scripts/yardstick/tuned.c" -lm
	local hills="--set physics.topography=0.1*cos(pi*x/10)*cos(pi*y/10) --set physics.beta=0.05 --set boundary.y=wall"
	rounds=$((3 * rounds)) compare "benchmark, against tuned.c" 1 one tuned
	for variant in paper sharp; do
		compare "topography and beta, $variant" 1 "one $hills --set scheme.variant=$variant" tuned
		compare "Orszag-Tang to t = 2, $variant" 1 "one orszag-tang --steps 0 --set scheme.variant=$variant" tuned
	done
	compare "scalar kernel" 1 "one --kernel scalar --steps 5" tuned
}

overheads() {
	compare "CFL step and history, against a fixed step" 1 "one --set time.cfl=0.25 --steps 40" "one --set history.steps=1000 --steps 40"
	compare "global form, against local" 1 "one --set scheme.form=global" one
	compare "4096², against 512²" 1 "one $(grid 4096) --steps 3" "one $(grid 512) --steps 192"
}

ranks() {
	local rounds=$((3 * rounds))
	compare "efficiency of two MPI ranks, 1024²" 2 "mpi 2" "mpi 1"
	compare "  of two halves that never talk" 2 "apart $(grid 1024 512)" "mpi 1"
	compare "efficiency of two MPI ranks of 128² each" 2 "mpi 2 $(grid 128 256) --steps 1000" "mpi 1 $(grid 128) --steps 1000"
}

resources() {
	# shellcheck disable=SC2046 # grid prints several words
	env time -f %M -o "$scratch/peak" "$program" run benchmark $(grid 4096) --ranks 1 --quiet --out "$scratch/run"
	rm -r "$scratch/run"
	awk '{ printf "%-46s %5.0f   bytes a cell\n", "peak memory at 4096², with output", $1 * 1024 / 4096^2 }' "$scratch/peak"
	# shellcheck disable=SC2046
	"$program" bench example8 $(grid 4096) --ranks 1 --steps 10 --json >"$scratch/timing"
	awk -v setup="$(number setup_seconds <"$scratch/timing")" -v ten="$(number seconds <"$scratch/timing")" \
		'BEGIN { printf "%-46s %5.1f   steps\n", "setting up Example 8 at 4096²", 10 * setup / ten }'
	go test -C "$root" ./kernel -run '^$' -bench 'Step/paper/1024' -benchmem |
		awk '/^Benchmark/ { printf "%-46s %5d   bytes\n", "allocation in a step", $(NF - 3) }'
}

# The travelling vortex is back where it started at t = 16, so its first frame is the exact answer.
integrators() {
	local case=(vortex-travelling --set time.end=16 --ranks 1 --quiet --overwrite)
	"$program" run "${case[@]}" --set time.end=0 --out "$scratch/start"
	for choice in "ssprk3 0.25" "ssprk3 0.5" "ssprk2 0.25" "ssprk2 0.45"; do
		read -r integrator cfl <<<"$choice"
		local sets=(--set "time.integrator=$integrator" --set "time.cfl=$cfl") times=() round
		for ((round = 0; round < 3; round++)); do
			times+=("$("$program" bench "${case[@]:0:5}" "${sets[@]}" --steps 0 --json | number seconds)")
		done
		"$program" run "${case[@]}" "${sets[@]}" --out "$scratch/end"
		"$program" run "${case[@]}" --set time.end=0 --set "initial.u={file=\"$scratch/end/fields.nc\"}" --out "$scratch/moved"
		printf '%-46s %.2e mean error in u, in %.1f s\n' "$integrator at cfl $cfl" \
			"$("$program" diff "$scratch/start" "$scratch/moved" --field u --json | number mean)" "$(median "${times[@]}")"
	done
}

set -o noglob
[ $# -gt 0 ] || set -- yardstick overheads ranks resources integrators
for table in "$@"; do
	case $table in
	yardstick | overheads | ranks | resources | integrators) "$table" ;;
	*) echo "bench.sh: no table $table: choose from yardstick, overheads, ranks, resources, integrators" >&2 && exit 2 ;;
	esac
done
