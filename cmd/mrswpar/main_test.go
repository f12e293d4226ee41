package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// programVariable holds the path of the binary that these tests run.
const programVariable = "MRSWPAR_TEST_PROGRAM"

func TestMain(m *testing.M) {
	if err := withProgram(func() { m.Run() }); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func withProgram(run func()) error {
	dir, err := os.MkdirTemp("", "mrswpar")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := os.Chmod(dir, 0o755); err != nil { // one test runs it as another user
		return err
	}
	path := filepath.Join(dir, "mrswpar")
	if out, err := exec.Command("go", "build", "-ldflags=-X main.commit=0123abc", "-o", path, ".").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	if err := os.Setenv(programVariable, path); err != nil {
		return err
	}
	run()
	return nil
}
