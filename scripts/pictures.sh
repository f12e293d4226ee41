# shellcheck shell=bash
# What figures.sh and gallery.sh share: the program, and one folder of runs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
folder=${FIGURES:-figures}

if ! program=$(command -v "${MRSWPAR:-$root/bin/mrswpar}"); then
	echo "cannot run ${MRSWPAR:-$root/bin/mrswpar}: run make build, or name the program in MRSWPAR" >&2
	exit 2
fi
[[ $program == /* ]] || program=$PWD/$program

enter_runs() {
	mkdir -p -- "$folder/runs"
	cd -- "$folder/runs" || exit
}

# mrswpar is the program, except that it never repeats a run.
mrswpar() {
	if [[ $1 == run ]]; then
		"$program" "$@" --continue
	else
		"$program" "$@"
	fi
}
