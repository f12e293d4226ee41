package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/hosts"
)

// meet is the first thing that the processes of an MPI job do. They compare their builds, their
// commands and their copies of the case file. fault is any that this process has found in its own command line.
func meet(c comm.Comm, cmd *cobra.Command, fault error) error {
	exact := version() != unknownVersion && !strings.HasSuffix(version(), dirtySuffix)
	if err := hosts.CheckBuild(c, program(), exact); err != nil {
		return err
	}
	if err := hosts.Agree(c, fault); err != nil {
		return err
	}
	if err := hosts.CheckCommand(c, sharedItems(cmd)); err != nil {
		return err
	}
	for _, argument := range cmd.Flags().Args() { // one that is no file passes
		if err := hosts.CheckCase(c, argument); err != nil {
			return err
		}
	}
	if err := hosts.CheckLibraryVariable(c); err != nil && c.Rank() == 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", err)
	}
	return nil
}

// sharedItems lists the parts of a command line that must be the same on all hosts. The
// flags that are left out may differ: the ranks settle those among themselves.
func sharedItems(cmd *cobra.Command) []string {
	items := []string{cmd.Name()}
	for _, argument := range cmd.Flags().Args() {
		items = append(items, disk.ShellWord(argument))
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.String() == flag.DefValue || slices.Contains([]string{"kernel", "engine", "walltime", "quiet"}, flag.Name) {
			return
		}
		switch list, repeated := flag.Value.(pflag.SliceValue); {
		case repeated:
			for _, value := range list.GetSlice() {
				items = append(items, "--"+flag.Name+" "+disk.ShellWord(value))
			}
		case flag.Value.Type() == "bool":
			items = append(items, "--"+flag.Name)
		default:
			items = append(items, "--"+flag.Name+" "+disk.ShellWord(flag.Value.String()))
		}
	})
	return items
}

// shareFault deals with an error in the command line, which is found before MPI has started. Other hosts may have a
// correct command line and be waiting for this one. So under a launcher, this process starts MPI just to tell them.
func shareFault(cmd *cobra.Command, fault error) error {
	if ranks, launched := comm.Launched(); !launched || ranks == 1 || cmd.HasParent() && cmd.Flag("engine") == nil {
		return fault
	}
	_ = comm.RunMPI(func(c comm.Comm, _ string) error { // if MPI cannot start, the fault is still the thing to report
		fault = tell(meet(c, cmd, fault), cmd.ErrOrStderr(), c.Rank() == 0)
		return fault
	})
	return fault
}
