#!/usr/bin/env bash
# Estimates the speed of the NEON kernel against the scalar one, without an Arm processor.
# It needs qemu-user and llvm-19, and takes a few minutes.
#
# qemu lists the instructions that one step of tuned.toml executes in package kernel, on
# 64 x 64 cells. llvm-mca then runs evenly spaced stretches of that list on its model of each
# core. It takes every branch to be predicted, and every load to hit the cache.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cells=64
cores=(apple-m1 neoverse-v2)

CGO_ENABLED=0 GOARCH=arm64 GOOS=linux go build -o "$scratch/mrswpar" ./cmd/mrswpar
llvm-objdump-19 --disassemble --no-show-raw-insn "$scratch/mrswpar" |
	awk '/^[0-9a-f]+ </ { wanted = /<mrswpar\/kernel/; next } wanted && /:/' >"$scratch/code"
addresses=$(awk -F'[ :]+' 'NR == 1 { first = $2 } { last = $2 } END { print "0x" first "..0x" last }' "$scratch/code")

# trace VARIANT KERNEL STEPS prints the number of instructions, and leaves the stretches in $scratch/sample.
trace() {
	qemu-aarch64 -L /usr/aarch64-linux-gnu -d in_asm,exec,nochain -dfilter "$addresses" -D /dev/fd/3 "$scratch/mrswpar" \
		bench scripts/yardstick/tuned.toml --ranks 1 --kernel "$2" --steps "$3" --set "scheme.variant=$1" \
		--set "grid.nx=$cells" --set "grid.ny=$cells" 3>&1 >/dev/null 2>&1 |
		awk -v sample="$scratch/sample" '
			function bare(hex) { sub(/^ *(0x)?0*/, "", hex); sub(/:.*/, "", hex); return hex }
			NR == FNR { address = bare($0); sub(/^[^\t]*\t/, ""); sub(/0x[0-9a-f]+ <.*/, "."); code[address] = $0; next }
			# qemu prints each basic block once, and then its address whenever it runs.
			/^IN:/ { block = "" }
			/^0x/ {
				address = bare($1)
				if (block == "") { block = address; size[block] = 0; text[block] = "" }
				if (address in code) size[block]++
				# llvm-mca would charge a hundred cycles for a call.
				if (address in code && code[address] !~ /^(bl|blr)\t/) text[block] = text[block] code[address] "\n"
			}
			/^Trace/ {
				split($0, parts, "/")
				block = bare(parts[2])
				if (count % 400009 < 2000) printf "%s", text[block] >sample
				count += size[block]
			}
			END { print count }' "$scratch/code" -
}

printf '%-8s%-8s%14s' variant kernel instructions
printf '%24s' "${cores[@]/#/cycles on }"
printf '   (for one update)\n'
for variant in paper fine; do
	for kernel in scalar neon; do
		one=$(trace "$variant" "$kernel" 1)
		instructions=$((($(trace "$variant" "$kernel" 2) - one) / (3 * cells * cells)))
		printf '%-8s%-8s%14d' "$variant" "$kernel" "$instructions"
		for core in "${cores[@]}"; do
			llvm-mca-19 -mtriple=aarch64 -mcpu="$core" -iterations=1 -all-views=false -summary-view "$scratch/sample" 2>/dev/null |
				awk -v each="$instructions" '/^Instructions:/ { count = $2 } /^Total Cycles:/ { printf "%24.0f", each * $3 / count }'
		done
		echo
	done
done
