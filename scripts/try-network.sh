#!/bin/bash
# Runs jobs across four hosts, over TCP, under both launchers. The hosts are network
# namespaces on one bridge, so this needs root, and touches no real network.
isolated=1
# shellcheck source=scripts/try-common.sh
source "$(dirname "$0")/try-common.sh"
need mpirun.openmpi openmpi-bin
need mpirun.mpich mpich

# A host's name is its address. This shell is on the first.
hosts=(192.0.2.1 192.0.2.2 192.0.2.3 192.0.2.4)
last=${hosts[3]}

# This stands in for ssh.
cat >remote <<END
#!/bin/sh
target=\$(cat "$PWD/host-\$1")
shift
exec nsenter --target "\$target" --net --uts --mount --wd sh -c "\$*"
END
chmod +x remote

hostname "${hosts[0]}"
# UCX looks for network devices in /sys, which shows those of the namespace that mounted it.
mount -t sysfs sysfs /sys
ip link add switch type bridge && ip link set switch up
echo $$ >"host-${hosts[0]}"
for host in "${hosts[@]:1}"; do
	daemon unshare --net --uts --mount sh -c "hostname $host && mount -t sysfs sysfs /sys && echo \$\$ >host-$host && exec sleep infinity"
	await "host $host" test -s "host-$host"
done
for host in "${hosts[@]}"; do
	ip link add "port${host##*.}" master switch up type veth peer name wire netns "$(<"host-$host")"
	./remote "$host" "ip link set lo up && ip address add $host/24 dev wire && ip link set wire up"
	await "the wire of $host" ./remote "$host" grep -x up /sys/class/net/wire/operstate
done

# across COUNT COMMAND... runs a command with one rank on each of the first so many hosts. Each
# rank leaves its process's id and that of the launcher's daemon in the file ids-HOST.
across() {
	local list
	list=$(IFS=, && echo "${hosts[*]:0:$1}")
	if [[ $library == openmpi ]]; then
		launch=(mpirun.openmpi --allow-run-as-root --bind-to none --mca mpi_yield_when_idle 1 --mca plm_rsh_agent "$PWD/remote"
			--mca pml ob1 --mca btl "tcp,self" --mca btl_tcp_if_include wire --mca oob_tcp_if_include wire --host "$list")
	else
		launch=(env "UCX_TLS=tcp,self" UCX_NET_DEVICES=wire FI_PROVIDER=tcp mpirun.mpich -launcher rsh -launcher-exec "$PWD/remote" -hosts "$list")
	fi
	# shellcheck disable=SC2016 # each rank's shell expands these
	timeout --foreground 900 "${launch[@]}" -n "$1" sh -c 'echo $$ $PPID >"ids-$(hostname)"; exec "$@"' sh "${@:2}" </dev/null
}

sent_by_last_host() { cat /sys/class/net/port4/statistics/rx_bytes; }

# gives_serial_bits NAME LAYOUT
gives_serial_bits() {
	local before bytes out=$library-$1-$2
	before=$(sent_by_last_host)
	across 4 "$MRSWPAR" run "$1.toml" --layout "$2" --out "$out" --quiet
	bytes=$(($(sent_by_last_host) - before))
	# Starting the ranks takes a few kilobytes; the halos take far more.
	((bytes > 200000)) || fail "$out: only $bytes bytes came from the last host"
	same_bits "$1" "$out"
	echo "passed: $out gave the serial bits, with $bytes bytes from the last host"
}

# is_refused WHAT MESSAGE COMMAND... expects a refusal that matches a pattern, and leaves nothing behind.
is_refused() {
	local status=0
	across 4 "${@:3}" 2>refusal || status=$?
	((status == 2)) || fail "$library, $1: the status was $status: $(<refusal)"
	grep -q -- "$2" refusal || fail "$library, $1: the message was: $(<refusal)"
	[[ -z $(ls -A private) ]] || fail "$library, $1: files were left in private/"
	echo "passed: $library refused $1"
}

# stopped_in_checkpoint DIR suspends the last host's rank, and leaves it so if a checkpoint is then half written.
stopped_in_checkpoint() {
	[[ -e $1/checkpoint.previous ]] || return 1
	read -r rank launcher <"ids-$last"
	local tries
	for ((tries = 0; tries < 100000; tries++)); do [[ ! -e $1/checkpoint.tmp ]] || break; done
	kill -STOP "$rank"
	sleep 0.5 # the other hosts go as far as they can
	[[ ! -e $1/checkpoint.tmp ]] || return 0
	kill -CONT "$rank" || touch ended
	[[ -e ended ]]
}

survives_a_killed_host() {
	local out=$library-killed rank launcher job
	across 4 "$MRSWPAR" run sphere.toml --layout 2x2 --set checkpoint.every=1us --out "$out" --quiet 2>"$out.log" &
	job=$!
	await "a checkpoint to interrupt" stopped_in_checkpoint "$out"
	[[ ! -e ended ]] || fail "$out ended before it was caught in a checkpoint: try again"
	kill -KILL "$launcher" "$rank"
	! wait "$job" || fail "$out: the job did not notice that it had lost a host"
	across 3 "$MRSWPAR" resume "$out" --set checkpoint.every=1h --quiet
	# The case that fields.nc records has the other checkpoint.every, so compare the values.
	cmp sphere/history.csv "$out/history.csv" && cmp <(last_frame sphere) <(last_frame "$out") || fail "$out differs from the serial run"
	echo "passed: $library lost a host during a checkpoint, and three hosts resumed to the serial bits"
}

last_frame() { tail -c $((5 * 8 * 48 * 24)) "$1/fields.nc"; }

cat >plane.toml <<'END'
physics = { f = 1 }
initial = { h = "1 + 0.2*exp(-x^2 - y^2)", ha = 0.5 }
grid = { x = [-3, 3], y = [-3, 3], nx = 101, ny = 67 }
boundary = { x = "periodic", y = "wall" }
time = { end = 0.3 }
END
cat >sphere.toml <<'END'
sphere = { omega = 0.5 }
initial = { h = "1 + 0.2*exp(4*(sin(lat) - 1))*(1 + cos(lat)*cos(lon))", flux_function = "0.3*cos(lat)*sin(lon)" }
grid = { nx = 48, ny = 24 }
time = { end = 10 } # some hundred checkpoints, so that one of them is caught
output = { fields = ["h", "u", "v", "a", "b"] }
history = { steps = 1 }
END
for name in plane sphere; do "$MRSWPAR" run $name.toml --ranks 1 --quiet; done

# The last host has a folder private/ of its own, and in own/ another build of the program.
mkdir private own
cp "$MRSWPAR" own/mrswpar
./remote "$last" "mount -t tmpfs tmpfs private && mount -t tmpfs tmpfs own"
go build -C "$scripts/.." -ldflags "-X main.commit=another-build" -o "$PWD/another" ./cmd/mrswpar
./remote "$last" cp another own/mrswpar

for library in openmpi mpich; do
	gives_serial_bits plane 2x2
	gives_serial_bits sphere 2x2
	gives_serial_bits sphere 1x4
	is_refused "two builds" "host $last (rank 3) runs mrswpar another-build" "$PWD/own/mrswpar" run plane.toml --out private/run
	is_refused "a folder that one host lacks" "host $last (rank 3) cannot see private/run" "$MRSWPAR" run plane.toml --out private/run
	survives_a_killed_host
done
