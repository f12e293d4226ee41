package results_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
)

func TestManualDefinesEveryField(t *testing.T) {
	page, err := os.ReadFile("../../docs/output.md")
	require.NoError(t, err)
	for _, quantity := range casefile.Quantities() {
		// A mention in passing is no definition: the name must be in a cell that holds only names.
		cell := regexp.MustCompile("\\| (`\\w+`, )*`" + quantity.Name + "`(, `\\w+`)* \\|")
		require.True(t, cell.Match(page), "docs/output.md does not define %s", quantity.Name)
	}
}
