package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/kernel"
)

// commit is set by the Makefile, and never while the program runs.
var commit string

// These mark a version that does not tell which source the program was built from.
const (
	unknownVersion = "unknown"
	dirtySuffix    = "-dirty"
)

// version names the commit that the program was built from.
func version() string {
	if commit != "" {
		return commit
	}
	revision, dirty := "", ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				revision = setting.Value[:min(12, len(setting.Value))]
			case setting.Key == "vcs.modified" && setting.Value == "true":
				dirty = dirtySuffix
			}
		}
	}
	if revision == "" {
		return unknownVersion
	}
	return revision + dirty
}

// program is how output files name their maker.
func program() string { return "mrswpar " + version() }

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the commit, the platform and the kernels that run here",
		Args:  cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			var available []string
			for _, k := range kernel.Kernels() {
				if k.Available() {
					available = append(available, k.String())
				}
			}
			kernels := strings.Join(available, ", ")
			fmt.Fprintf(cmd.OutOrStdout(), "%s (%s, %s/%s; kernels: %s)\n", program(), runtime.Version(), runtime.GOOS, runtime.GOARCH, kernels)
		},
	}
}
