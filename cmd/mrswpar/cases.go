package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/cases"
	"mrswpar/internal/casefile"
	"mrswpar/internal/formula"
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
					err = fmt.Errorf("there is no built-in case %q: %s", args[0], suggestCase(args[0]))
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
	for _, name := range cases.Names() {
		text, _ := cases.Text(name)
		c, err := casefile.Load(casefile.Source{Name: name, Text: []byte(text)}, nil)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&list, "%-19s %s\n", name, c.Title)
	}
	return list.String(), nil
}

func suggestCase(name string) string {
	if nearest, ok := formula.Nearest(name, cases.Names()); ok {
		return "did you mean " + nearest + "?"
	}
	return "`mrswpar cases` lists them"
}

// findCase reads a file or, failing that, takes a built-in case. A folder of
// that name is the case's own output, and does not hide it.
func findCase(name string) (casefile.Source, error) {
	info, err := os.Stat(name)
	isFile := err == nil && !info.IsDir()
	if text, ok := cases.Text(name); ok && !isFile {
		return casefile.Source{Name: name, Text: []byte(text)}, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return casefile.Source{}, fmt.Errorf("%s is neither a file nor a built-in case: %s", name, suggestCase(name))
	}
	return casefile.ReadSource(name)
}

// completeCase offers the built-in cases, and files when none matches.
func completeCase(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	for _, name := range cases.Names() {
		if len(args) == 0 && strings.HasPrefix(name, typed) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
