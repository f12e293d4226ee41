package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/internal/isa"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "word" }

func (c choice) Set(word string) error {
	if *c.value = strings.ToLower(word); !slices.Contains(c.words, *c.value) {
		return errors.New("it must be one of " + strings.Join(c.words, ", "))
	}
	return nil
}

// choiceFlag adds a flag whose default is the first word.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	*value = words[0]
	cmd.Flags().Var(choice{value, words}, name, usage+": "+strings.Join(words, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

func kernelFlag(cmd *cobra.Command, value *string) {
	words := []string{"auto"}
	for _, k := range isa.Kernels() {
		words = append(words, k.String())
	}
	choiceFlag(cmd, value, "kernel", "`KERNEL` of the scheme", words...)
}

// kernelNamed returns nil for "auto".
func kernelNamed(word string) *isa.Kernel {
	for _, k := range isa.Kernels() {
		if k.String() == word {
			return &k
		}
	}
	return nil
}
