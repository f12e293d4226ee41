package compiled

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/arch/arm64/arm64asm"
)

// armLines returns the distinct lines of all the assembly for arm64.
func armLines(t *testing.T) map[string]bool {
	paths, err := filepath.Glob("*_arm64.[sh]")
	require.NoError(t, err)
	lines := map[string]bool{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for line := range strings.Lines(string(text)) {
			lines[strings.TrimSpace(line)] = true
		}
	}
	require.NotEmpty(t, lines)
	return lines
}

func TestEveryEncodedWordIsTheInstructionInItsComment(t *testing.T) {
	words := 0
	for line := range armLines(t) {
		rest, isWord := strings.CutPrefix(line, "WORD $")
		if !isWord {
			continue
		}
		number, comment, _ := strings.Cut(rest, " // ")
		word, err := strconv.ParseUint(number, 0, 32)
		require.NoError(t, err, line)
		instruction, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(word)))
		require.NoError(t, err, line)
		require.Equal(t, comment, arm64asm.GNUSyntax(instruction))
		words++
	}
	assert.Positive(t, words)
}

// The linker may change R16 and R17 in a call, and macOS R18 at any time. Go has
// its assembler's temporary in R27, the goroutine in R28, and the frame and the
// return address in R29 and R30.
func TestAssemblyForNEONNamesNoReservedRegister(t *testing.T) {
	reserved := regexp.MustCompile(`\b([Rx](1[678]|2[789]|30)|R18_PLATFORM|g|LR)\b|, RSP$`)
	for line := range armLines(t) {
		if !strings.HasPrefix(line, "//") && reserved.MatchString(line) {
			t.Error(line)
		}
	}
}
