#!/usr/bin/env bash
# Measures the figures of docs/performance.md, in about ten minutes. Run it on an otherwise idle machine.
#
#   scripts/bench.sh [ROW...]     all rows, or those named; --list names them
#
# The two runs of a row alternate ROUNDS times, and the row gives the median of their ratios.
# MRSWPAR names the program. The rows earlier-* compare it with the one that EARLIER names,
# which for the manual is a build of c8dbef1. Other rows need a C compiler, GNU time, taskset
# and a launcher: MPIRUN, or else mpirun.
set -euo pipefail
shopt -s inherit_errexit
root=$(cd "$(dirname "$0")/.." && pwd)
program=${MRSWPAR:-$root/bin/mrswpar}
rounds=${ROUNDS:-5}
read -ra launcher <<<"${MPIRUN:-mpirun}"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

tuned_case=$root/scripts/yardstick/tuned.toml
smooth_case=$root/scripts/bench/smooth.toml
globe_case=$root/scripts/bench/globe.toml
number() { awk -F'[:,] *' -v key="\"$1\"" '$1 ~ key { print $2 + 0; found = 1 } END { exit !found }'; }
median() { printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"; }
calculate() { awk "BEGIN { printf \"$1\", $2 }"; }
report() { printf '%-18s %-58s %8s   %s\n' "$row" "$@"; }
# sets turns keys into flags. Like the commands below, they are split at spaces.
sets() { printf -- '--set %s ' "$@"; }
grid() { sets "grid.nx=$1" "grid.ny=${2:-$1}"; }

# These print updates a second. The first runs any case.
rate() { "$program" bench --json --ranks 1 "$@" | number updates_per_second; }
one() { rate "$tuned_case" "$@"; }
smooth() { rate "$smooth_case" "$@"; }
mpi() { "${launcher[@]}" -n "$1" "$program" bench "${case:-$tuned_case}" --json "${@:2}" | number updates_per_second; }
# apart runs two copies that never talk, and counts both at the slower one's speed.
apart() {
	local core
	for core in 0 1; do
		taskset -c "$core" "$program" bench "$tuned_case" --json --ranks 1 "$@" | number updates_per_second &
	done | sort -g | awk 'NR == 1 { print 2 * $1 } END { exit NR != 2 }'
}
tuned() {
	[ -x "$scratch/tuned" ] || "${CC:-gcc}" -O3 -march=native -o "$scratch/tuned" "$root/scripts/yardstick/tuned.c" -lm
	"$scratch/tuned" 1024 20 | awk '/updates/ { print $NF }'
}

# These print seconds: those that the steps of a whole run take, and those of a whole command.
steps() { "$program" bench --json --ranks 1 --steps 0 "$@" | number seconds; }
elapsed() {
	local TIMEFORMAT=%R
	{ time "$@" >/dev/null 2>&3; } 3>&2 2>&1
}
# whole FOLDER CASE FLAGS... times a run, with its start and its output.
whole() { elapsed "$program" run "${@:2}" --ranks 1 --quiet --overwrite --out "$scratch/$1"; }

# These take one of the commands above. typical gives the median of five, for very short runs.
earlier() { program=$EARLIER "$@"; }
typical() { median "$("$@")" "$("$@")" "$("$@")" "$("$@")" "$("$@")"; }

# compare TITLE COMMAND BASE prints the median ratio, over $ranks, then its range and each command's median in $unit.
compare() {
	local ours=() base=() ratios=() round scale=1e6
	for ((round = 0; round < rounds; round++)); do
		ours+=("$($2)")
		base+=("$($3)")
		ratios+=("$(calculate %.2f "${ours[round]} / ${base[round]} / ${ranks:-1}")")
	done
	[ -z "${unit:-}" ] || scale=1
	mapfile -t ratios < <(printf '%s\n' "${ratios[@]}" | sort -g)
	report "$1" "$(median "${ratios[@]}")" "(${ratios[0]} to ${ratios[-1]}) $(calculate '%.3g against %.3g' \
		"$(median "${ours[@]}") / $scale, $(median "${base[@]}") / $scale") ${unit:-million updates a second}"
}

has_earlier() {
	[ -n "${EARLIER:-}" ] && return
	report "skipped: EARLIER names no older program" "" ""
	return 1
}

# against_earlier TITLE COMMAND runs the command with both programs. The gains are small, so it takes more rounds.
against_earlier() { if has_earlier; then rounds=$((2 * rounds + 1)) compare "$1, against the earlier program" "$2" "earlier $2"; fi; }

# has reports whether this processor runs a kernel, and says so if it does not.
has() {
	"$program" bench --kernel "$1" --ranks 1 --steps 1 --set grid.nx=8 --set grid.ny=8 &>/dev/null && return
	report "skipped: this processor lacks $1" "" ""
	return 1
}

# peak CASE NX NY FLAGS... prints the most bytes a cell that a short run takes, with output and checkpoints.
peak() {
	env time -f %M -o "$scratch/peak" "$program" run "$1" --set "grid.nx=$2" --set "grid.ny=$3" --set time.end=5e-4 "${@:4}" \
		--ranks 1 --quiet --out "$scratch/memory"
	rm -r "$scratch/memory"
	calculate %.1f "$(<"$scratch/peak") * 1024 / ($2 * $3)"
}

fine=$(sets scheme.variant=fine)
sharp=$(sets scheme.variant=sharp)
hills=$(sets 'physics.topography=0.1*cos(pi*x/10)*cos(pi*y/10)' physics.beta=0.05 boundary.y=wall)
stirred=$(sets stirring.wavenumber=5 stirring.amplitude=0.01 stirring.memory=0.5 forcing.drag=0.01 forcing.viscosity=1e-4)
turbulent="$stirred $(sets forcing.resistivity=1e-4)"
dye='tracers.dye.initial=1+sin(x)*cos(2*y)'

row_yardstick() { rounds=$((rounds + 2)) compare "tuned.toml, against tuned.c" one tuned; }
row_avx512() { if has avx512; then compare "AVX-512, against AVX2" "one --kernel avx512" "one --kernel avx2"; fi; }
row_scalar() { rounds=3 compare "the scalar kernel, against tuned.c" "one --kernel scalar --steps 2" tuned; }
row_critical() { compare "vortex-travelling, against tuned.toml" "rate vortex-travelling --steps 300" one; }
row_sharp() { compare "sharp, against paper" "one $sharp" one; }
row_topography() { compare "topography, beta and walls, against none" "one $hills" one; }
row_shocks() { compare "orszag-tang to its end, against tuned.toml" "rate orszag-tang --steps 0 $(grid 200)" one; }
row_global() { compare "global form, against local" "one $(sets scheme.form=global) --steps 10" one; }
row_cfl() { compare "CFL step and history, against a fixed step" "one $(sets time.cfl=0.25)" "one $(sets history.steps=1000)"; }
row_large() { rounds=3 compare "4096², against 512²" "one $(grid 4096) $(sets time.dt=0.0004) --steps 3" "one $(grid 512) --steps 50"; }

row_averages() { compare "averaging four fields at every step, against none" "one $(sets 'average.fields=["h","u","v","a"]')" one; }
row_stirring() {
	local zonal
	zonal=$(sets 'zonal.fields=["u","h"]' zonal.every=0.1953125) # a hundred steps
	rounds=3 compare "stirring, drag, viscosity and zonal means, against none" "one $stirred $zonal --steps 101" one
}
row_force() { compare "a force F(x, y)·G(t), against none" "one $(sets 'forcing.force_x=0.01*cos(pi*x/10)*cos(pi*y/10)*sin(t)')" one; }

row_fine() { compare "fine, against paper" "one $fine --steps 10" one; }
# fine on 72² and paper on 512² have the same error in this vortex.
vortex="vortex-travelling $(sets time.end=4)"
vortex_paper="$vortex $(grid 512) $(sets time.integrator=ssprk2 time.cfl=0.45)"
vortex_fine="$vortex $(grid 72) $fine"
row_fine-answer() { rounds=3 unit=seconds compare "time of paper on 512², over that of fine on 72²" "steps $vortex_paper" "typical steps $vortex_fine"; }
row_fine-command() { rounds=3 unit=seconds compare "the same for whole commands" "whole run $vortex_paper" "typical whole run $vortex_fine"; }
row_fine-cycles() {
	local speed gigahertz
	"${CC:-gcc}" -O2 -o "$scratch/clock" "$root/scripts/bench/clock.c"
	speed=$(typical smooth) gigahertz=$(typical "$scratch/clock")
	report "cycles an update of smooth.toml" "$(calculate %.0f "1e9 * $gigahertz / $speed")" \
		"$(calculate '%.3g million updates a second at %.2f GHz' "$speed / 1e6, $gigahertz")"
}
# The floor counts the instructions in the main loops that an update of smooth.toml runs, as perf names them.
# A routine that runs along both axes is listed twice. On Zen 5, two pipes each take eight cells a cycle.
row_fine-floor() {
	local routine
	grep -rh --include='*avx512*.s' . "$root/kernel/internal/compiled" >"$scratch/assembly"
	for routine in LoadPoints_Rotating UpwindCorrection CornerEMF StaggerAlongY Curl Assemble Update_Line \
		{AverageToFaces_Rotating,ReconstructMP5_Rotating,Upwind_Rotating,FluxDifference_Topography,SecondDifference}{,}; do
		sed -n "/^TEXT ·avx512$routine(/,/JLT loop/p" "$scratch/assembly" | sed '1,/^loop:/d' | grep . ||
			{ echo "bench.sh: no routine $routine" >&2 && exit 1; }
	done >"$scratch/loops"
	count() { grep -cE "$1" "$scratch/loops"; }
	report "least cycles for its additions, minima and maxima" "$(calculate %.0f "$(count 'V(ADD|SUB|MIN|MAX)PD') / 16")" ""
	report "  for its multiplications, fused or not" "$(calculate %.0f "$(count 'V(MUL|FN?M(ADD|SUB)[0-9]+)PD') / 16")" \
		"of $(count .) instructions for eight cells, $(count 'V(DIV|SQRT)PD') divide or take a root"
}
row_fine-stirring() { compare "stirring, drag, viscosity and resistivity, against none" "smooth $turbulent" smooth; }
row_fine-force() { compare "a force F(x, y)·G(t), against none" "smooth $(sets 'forcing.force_x=0.01*cos(x)*cos(y)*sin(t)')" smooth; }
row_fine-budget() {
	compare "time with the budget at every tenth step, over that without" \
		"smooth $turbulent $(sets history.steps=1000)" "smooth $turbulent $(sets history.steps=10 history.budget=true)"
}
row_tracer() { rounds=$((2 * rounds + 1)) compare "time with a tracer, over that without" smooth "smooth $(sets "$dye")"; }
row_sphere() { rounds=$((2 * rounds + 1)) compare "the sphere on 512×256, against the plane" "rate $globe_case" "smooth $(grid 512 256)"; }
row_modes() {
	report "one wavenumber of shear-layer, on one core" "$(typical elapsed taskset -c 0 "$program" modes shear-layer --wavenumber 0.44 --quiet)" seconds
}

orszag_tang="rate orszag-tang $fine --steps 0"
row_earlier-smooth() { against_earlier "smooth.toml" "smooth --steps 15"; }
row_earlier-no-field() { against_earlier "the same with no field" "smooth $(sets define.B=0) --steps 15"; }
row_earlier-shocks() { if has_earlier; then compare "orszag-tang to its end, against the earlier program" "$orszag_tang" "earlier $orszag_tang"; fi; }
row_earlier-small() { against_earlier "smooth.toml on 64²" "smooth $(grid 64) $(sets time.dt=0.002) --steps 500"; }
row_earlier-paper() { if has_earlier; then compare "tuned.toml, against the earlier program" one "earlier one"; fi; }
# The earlier program's error is still above 1e-5 on its grid, and ours is below on ours. So the true gain is greater.
row_earlier-diffusion() {
	has_earlier || return 0
	local diffusing run
	diffusing="$smooth_case $(sets forcing.viscosity=0.01 forcing.resistivity=0.01)"
	rounds=3 unit=seconds compare "time of the earlier program on 240², over ours on 80²" \
		"earlier whole earlier $diffusing $(grid 240)" "typical whole ours $diffusing $(grid 80)"
	# shellcheck disable=SC2046,SC2086 # the flags are split on purpose
	whole exact $diffusing $(grid 240) >/dev/null
	for run in earlier ours; do
		report "  $run: mean error of the eight fields" \
			"$("$program" diff "$scratch/$run" "$scratch/exact" --json | number mean | awk '{ sum += $1 } END { printf "%.1e", sum / NR }')" "against ours on 240²"
	done
}

row_ranks() { ranks=2 compare "efficiency of two MPI ranks on 1024²" "mpi 2" "mpi 1"; }
row_ranks-apart() { ranks=2 compare "the same for two halves that never talk" "apart $(grid 1024 512)" "mpi 1"; }
row_ranks-small() { ranks=2 compare "efficiency of two MPI ranks of 128² each" "mpi 2 $(grid 128 256) --steps 1000" "mpi 1 $(grid 128) --steps 1000"; }
row_fine-ranks() { ranks=2 compare "the same with fine" "mpi 2 $(grid 128 256) $fine --steps 400" "mpi 1 $(grid 128) $fine --steps 400"; }
row_fine-apart() { compare "fine on two ranks, against two copies that never talk" "mpi 2 $(grid 128 256) $fine --steps 400" "apart $(grid 128) $fine --steps 400"; }
row_sphere-ranks() { case=$globe_case ranks=2 compare "efficiency of two MPI ranks on the sphere" "mpi 2 --steps 40" "mpi 1 --steps 40"; }
balance() { "$program" bench "$globe_case" --ranks 6 --balance --json | number highest_over_mean; }
row_sphere-balance() { report "the slowest of six ranks' work, over the mean" "$(printf %.2f "$(typical balance)")" ""; }

row_memory() { report "peak memory on 4096²" "$(peak benchmark 4096 4096)" "bytes a cell"; }
row_fine-memory() { report "the same with fine" "$(peak benchmark 4096 4096 --set scheme.variant=fine)" "bytes a cell"; }
row_sphere-memory() { report "the same on the sphere, 4096×2048" "$(peak "$globe_case" 4096 2048)" "bytes a cell"; }
row_tracer-memory() {
	report "what a tracer adds, on 2048²" "$(calculate %.1f "$(peak "$smooth_case" 2048 2048 --set "$dye") - $(peak "$smooth_case" 2048 2048)")" "bytes a cell"
}
row_setup() {
	"$program" bench example8 --set grid.nx=4096 --set grid.ny=4096 --ranks 1 --steps 3 --json >"$scratch/timing"
	report "setting up example8 on 4096²" "$(awk -v setup="$(number setup_seconds <"$scratch/timing")" \
		-v three="$(number seconds <"$scratch/timing")" 'BEGIN { printf "%.1f", 3 * setup / three }')" steps
}

# The travelling vortex is back where it started at t = 16, so its first frame is the exact answer.
row_integrators() {
	local run=("$program" run vortex-travelling --ranks 1 --quiet --overwrite) choice integrator cfl
	"${run[@]}" --set time.end=0 --out "$scratch/start"
	for choice in "ssprk3 0.25" "ssprk3 0.5" "ssprk2 0.25" "ssprk2 0.45"; do
		read -r integrator cfl <<<"$choice"
		local flags=(--set time.end=16 --set "time.integrator=$integrator" --set "time.cfl=$cfl")
		"${run[@]}" "${flags[@]}" --out "$scratch/end"
		"${run[@]}" --set time.end=0 --set "initial.u={file=\"$scratch/end/fields.nc\"}" --out "$scratch/moved"
		report "mean error in u, $integrator at cfl $cfl" \
			"$(printf %.2e "$("$program" diff "$scratch/start" "$scratch/moved" --field u --json | number mean)")" \
			"$(printf 'in %.1f seconds' "$(steps vortex-travelling "${flags[@]}")")"
	done
}

mapfile -t rows < <(sed -n 's/^row_\([a-z0-9-]*\)().*/\1/p' "$0")
[ "${1:-}" != --list ] || { printf '%s\n' "${rows[@]}" && exit; }
[ $# -gt 0 ] || set -- "${rows[@]}"
for row in "$@"; do
	declare -F "row_$row" >/dev/null || { echo "bench.sh: no row $row: choose from ${rows[*]}" >&2 && exit 2; }
done
set -o noglob
for row in "$@"; do
	"row_$row"
done
