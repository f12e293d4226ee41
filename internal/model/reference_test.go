package model_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
	"mrswpar/kernel"
)

func kernels() []kernel.Kernel {
	var names []kernel.Kernel
	for _, k := range kernel.Kernels() {
		if k.Available() {
			names = append(names, k)
		}
	}
	return names
}

func TestFinalStatesMatchAnIndependentImplementation(t *testing.T) {
	testkit.Long(t)
	files, err := filepath.Glob(filepath.Join(references, "*.nc"))
	require.NoError(t, err)
	require.GreaterOrEqual(t, len(files), 19)
	for _, file := range files {
		words := strings.Split(filepath.Base(file), ".")
		name, variant, forms := words[0], words[1], []string{"local", "global"}
		if !slices.Contains(variants(), variant) {
			continue // a solution by another method
		}
		if variant == "fine" {
			forms = forms[:1]
		}
		for _, form := range forms {
			for _, k := range kernels() {
				t.Run(fmt.Sprint(name, "/", variant, "/", form, "/", k), func(t *testing.T) {
					t.Parallel()
					tr := reference(t, name).with("scheme.variant="+variant, "scheme.form="+form, `output.fields=["h","hu","hv","ha","hb"]`)
					tr.kernel = &k
					got := tr.on(2).run(t)
					for _, warning := range got.warnings {
						assert.Contains(t, warning, `an "outflow" edge`)
					}
					for _, field := range []string{"h", "hu", "hv", "ha", "hb"} {
						assert.InDeltaSlice(t, readLast(t, file, field), got.last(field), 1e-10, field)
					}
				})
			}
		}
	}
}

func TestHistoryCountsFacesWithoutARoot(t *testing.T) {
	assert.Positive(t, reference(t, "transcritical").run(t).column("history.csv", "rootless_faces")[1])
	assert.Zero(t, reference(t, "everything").run(t).column("history.csv", "rootless_faces")[1])
}
