package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/cases"
	"mrswpar/internal/casefile"
)

func newCasesCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "cases [NAME]",
		Short:             "List the built-in cases, or print one to edit",
		Example:           "  mrswpar cases unstable-jet > jet.toml",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(cases.Names(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := listCases()
			if len(args) == 1 {
				var ok bool
				if text, ok = cases.Text(args[0]); !ok {
					err = fmt.Errorf("there is no built-in case %q: %s", args[0], builtIn().Suggest(args[0]))
				}
			}
			if err != nil {
				return err
			}
			if _, err := fmt.Fprint(cmd.OutOrStdout(), text); err != nil {
				return failure{err}
			}
			return nil
		},
	}
}

func listCases() (string, error) {
	var list strings.Builder
	width := 0
	for _, name := range cases.Names() {
		width = max(width, len(name))
	}
	for _, name := range cases.Names() {
		text, _ := cases.Text(name)
		c, err := casefile.Load(casefile.Source{Name: name, Text: []byte(text)}, nil)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&list, "%-*s %s\n", width, name, c.Title)
	}
	return list.String(), nil
}

func builtIn() casefile.Collection {
	return casefile.Collection{Names: cases.Names(), Text: cases.Text}
}

func findCase(name string) (casefile.Source, error) { return builtIn().Find(name) }

// completeCase offers the built-in cases, and files when none matches.
func completeCase(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, name := range cases.Names() {
		if len(args) == 0 && strings.HasPrefix(name, typed) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
