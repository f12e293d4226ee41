package compiled

import (
	"bytes"
	"encoding/binary"
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// One program cannot hold the kernels of two architectures, so they are compared
// through a file. scripts/check-arm.sh does that.
var (
	record = flag.String("record", "", "a file for the results of every pass on the fastest kernel")
	replay = flag.String("replay", "", "a file from -record on another architecture, which the results must equal")
)

func TestEveryPassGivesTheBitsOfAnotherArchitecture(t *testing.T) {
	if *record == "" && *replay == "" {
		t.Skip("this needs -record or -replay")
	}
	require.NotEqual(t, isa.Scalar, isa.Fastest(), "this needs a vector kernel")
	results := func(r *rig) []float64 { return r.run(isa.Fastest(), 4*scheme.Lanes) }
	if *record != "" {
		var all bytes.Buffer
		for r := range everyKindOfRig() {
			require.NoError(t, binary.Write(&all, binary.LittleEndian, results(r)))
		}
		require.NoError(t, os.WriteFile(*record, all.Bytes(), 0o600))
		return
	}
	content, err := os.ReadFile(*replay)
	require.NoError(t, err)
	recorded := bytes.NewReader(content)
	for r := range everyKindOfRig() {
		got := results(r)
		want := make([]float64, len(got))
		require.NoError(t, binary.Read(recorded, binary.LittleEndian, want))
		compare(t, r, want, got, neverAlike)
	}
	require.Zero(t, recorded.Len(), "the file is from other passes")
}
