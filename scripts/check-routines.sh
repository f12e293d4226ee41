#!/usr/bin/env bash
# Fails if the generator writes a routine that no configuration of the kernel calls, or
# the same routine twice. Either would only lengthen the build.
set -euo pipefail
cd "$(dirname "$0")/.."
profile=$(mktemp)
trap 'rm -f "$profile"' EXIT

go test ./kernel -run EverySettingHasItsRoutines -coverpkg ./kernel/internal/compiled -coverprofile "$profile"
go tool cover -func "$profile" | awk '$2 ~ /^run/ && $3 == "0.0%" {
	print substr($2, 4) " is never called: rule it out in the method Possible of its pass"; bad = 1 } END { exit bad }'

awk 'function finish() {
		if (text in first) { print name " is the same as " first[text] ": let one pass serve both"; bad = 1 }
		first[text] = name
	}
	FNR == 1 || /^TEXT/ { if (name) finish(); name = text = "" }
	/^TEXT/ { name = $2; sub(/\(.*/, "", name); next }
	{ text = text $0 }
	END { finish(); exit bad }' kernel/internal/compiled/generated_*_avx512_amd64.s
