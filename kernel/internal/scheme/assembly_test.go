package scheme

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The assembler turns Y16 and above into AVX-512 without a word, and the program
// then dies on most processors.
func TestAssemblyKeepsToAVX2(t *testing.T) {
	text, err := os.ReadFile("generated_amd64.s")
	require.NoError(t, err)
	assert.True(t, regexp.MustCompile(`\bY15\b`).Match(text))
	assert.Empty(t, regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b`).FindAllString(string(text), 5))
}
