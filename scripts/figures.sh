#!/usr/bin/env bash
# Redraws the figures of Chertock, Kurganov, Redle and Zeitlin, arXiv:2312.02881.
#
#   scripts/figures.sh            all of them
#   scripts/figures.sh 4.7 4.8    only these, by the paper's numbers
#
# MRSWPAR names the program and FIGURES the folder for the pictures. The runs stay
# in $FIGURES/runs, so a second call reuses them and an interrupted one goes on.
set -euo pipefail
# shellcheck source=scripts/pictures.sh
source "$(dirname "$0")/pictures.sh"

figures=(4.{1..20})

# run FOLDER CASE [KEY=VALUE]... adds a run to those of the present figure.
run() {
	local folder=$1 arguments=("$2") setting
	for setting in "${@:3}"; do
		arguments+=(--set "$setting")
	done
	mrswpar run "${arguments[@]}" --out "$folder"
	runs+=("$folder")
}

example() { run "example$1" "example$1"; }

# both_schemes EXAMPLE 'AXIS...' CELLS... runs the perturbed equilibrium, balanced and not, on each grid.
both_schemes() {
	local name=example$1-perturbed balanced cells axis grid
	for balanced in true false; do
		for cells in "${@:3}"; do
			grid=()
			for axis in $2; do
				grid+=("grid.n$axis=$cells")
			done
			run "$name-$cells-$balanced" "$name" "scheme.balanced=$balanced" "${grid[@]}"
		done
	done
	runs+=(--label 'WB,WB,WB,NWB,NWB,NWB')
}

# draw TITLE [OPTION]... plots the present figure's runs.
draw() { mrswpar plot "${runs[@]}" --title "Figure $number. $1" --out "../figure-$number.png" "${@:2}"; }

figure() {
	local number=$1 runs=()
	case $number in
	4.1)
		example 1
		example 2
		draw 'Examples 1 and 2: the steady states' --field h,level --time 0 --panels run
		;;
	4.2)
		both_schemes 1 y 100 1000 10000
		draw 'Example 1: small waves in the depth' --field dh --panels grid
		;;
	4.3)
		both_schemes 1 y 100 1000 10000
		draw 'Example 1: small waves in the zonal flow and field' --field du,da --panels field,grid
		;;
	4.4)
		both_schemes 2 y 100 1000 10000
		draw 'Example 2: small waves' --field dh,du,da --panels field,grid
		;;
	4.5)
		example 3
		draw 'Example 3: adjustment at low Rossby number' --field h,u,v,a --zoom y=-20:20
		;;
	4.6)
		example 3-balance
		draw 'Example 3: the balance of forces' example3-balance/averages.nc \
			--field pressure_y,coriolis_y --zoom y=-30:30
		;;
	4.7)
		example 4
		draw 'Example 4: adjustment at high Rossby number' --field h,u,v,a --zoom y=-20:20
		;;
	4.8)
		example 4
		draw 'Example 4: the total energy' --history --field energy --relative
		;;
	4.9)
		example 4-balance
		runs=(example4-balance/averages.nc)
		draw 'Example 4: the balance of forces' --field pressure_y,coriolis_y --zoom y=-150:150
		;;
	4.10)
		example 5
		draw 'Example 5: the steady state' --field h,level --time 0 --slice x=0 --panels none
		;;
	4.11)
		both_schemes 5 'x y' 100 200 400
		draw 'Example 5: small waves' --field dh --panels run,grid --columns 3
		;;
	4.12)
		both_schemes 5 'x y' 100 200 400
		draw 'Example 5: slices through the small waves' --field dh --slice y=2,x=2 --panels slice,grid
		;;
	4.13)
		example 6
		draw 'Example 6: the vortex and its waves' --field h,speed,field_strength --contours 40
		;;
	4.14)
		example 6
		draw 'Example 6: the vortex' --field vorticity --time 2,4,6,8 --contours 40 --range each
		;;
	4.15)
		example 6
		draw 'Example 6: the waves' --field divergence --time 2,4,6,8 --contours 40 --range each
		;;
	4.16)
		example 7
		draw 'Example 7: the vortex and its waves' --field level,divergence --time 2,4,6,8 --contours 40 --range each
		;;
	4.17)
		example 7
		draw 'Example 7: flow and field' --field speed,field_strength --contours 40
		;;
	4.18)
		example 7
		draw 'Example 7: before and after the adjustment' --field h,speed,field_strength --time 0,8 --slice y=0
		;;
	4.19)
		example 8
		draw 'Example 8: waves and vortices' --field h,vorticity --time 2,4,6,8 --lines velocity,none --range each
		;;
	4.20)
		example 8
		draw 'Example 8: Alfvén waves' --field v,b --time 1,2,3,4 --slice y=0 --panels field,time
		;;
	esac
}

for number in "$@"; do
	if [[ $number == *' '* || " ${figures[*]} " != *" $number "* ]]; then
		echo "the paper has no figure $number: give numbers from 4.1 to 4.20, or none for all" >&2
		exit 2
	fi
done

enter_runs
for number in "${@:-${figures[@]}}"; do
	figure "$number" >/dev/null
	echo "$folder/figure-$number.png"
done
if (($# == 0)); then
	echo "For Tables 4.1 to 4.4, with the published values beside ours, run: $program verify --full example1 example2 example3 example5"
fi
