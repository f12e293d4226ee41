package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheCommandsOfThePageOnCaseFilesWork(t *testing.T) {
	dir, _ := follow(t, "docs/case-file.md")
	assert.FileExists(t, filepath.Join(dir, "bump", "plot.png"))
	assert.FileExists(t, filepath.Join(dir, "finer", "fields.nc"))
}
