package compiled

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

// The assembler makes AVX-512 of these registers and suffixes without a word.
func TestAssemblyForAVX2NamesNothingOfAVX512(t *testing.T) {
	paths, err := filepath.Glob("generated_*_avx2_amd64.s")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	foreign := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+|BCST|avx512\w+)\b`)
	for _, path := range append(paths, "routine_amd64.h") {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Empty(t, foreign.FindAllString(string(text), 5), path)
	}
}

func TestEveryPassRunsOnAProcessorWithoutAVX512(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("this is no x86 processor")
	}
	self, err := os.Executable()
	require.NoError(t, err)
	emulated := exec.Command(testkit.Tool(t, "qemu-x86_64", "qemu-user"), "-cpu", "Haswell", self, "-test.v", "-test.run", "TestEveryPassAgrees/avx")
	out, err := emulated.CombinedOutput()
	require.NoError(t, err, string(out))
	assert.Contains(t, string(out), "PASS: TestEveryPassAgreesWithItsFormula/avx2")
	assert.Contains(t, string(out), "SKIP: TestEveryPassAgreesWithItsFormula/avx512")
}
