package hosts

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"mrswpar/internal/comm"
)

// CheckBuild refuses a job whose ranks run different versions of the program. Builds
// of one version for different processors may mix.
//
// exact says that the version names the source, as a commit does. If it does not, the
// programs' own bytes are compared instead, wherever they are for the same processor.
//
// Builds of different releases meet here, so these messages must keep their order and form.
func CheckBuild(c comm.Comm, version string, exact bool) error {
	const remedy = "all hosts must run the same build: start the program from a folder that they share"
	err := compare(c, version, func(first, own view) error {
		if first.text == own.text {
			return nil
		}
		return fmt.Errorf("%s runs %s, but %s runs %s; %s", first.place, first.text, own.place, own.text, remedy)
	})
	if err != nil || exact {
		return err
	}
	alike := c.Split(colourOf(runtime.GOOS+"/"+runtime.GOARCH), c.Rank())
	defer alike.Free()
	path, _ := os.Executable() // if it cannot be found, there is nothing to compare
	return comm.Agree(c, compare(alike, contentsOf(alike, path), func(first, own view) error {
		if first.text == own.text || first.text == unseen || own.text == unseen {
			return nil
		}
		return fmt.Errorf("%s and %s run different builds of %s (%s, against %s); %s", first.place, own.place, version, first.text, own.text, remedy)
	}))
}

// CheckCommand refuses a job whose ranks were given different commands. Each item is
// an argument, or an option with its value, and their order counts.
func CheckCommand(c comm.Comm, items []string) error {
	const separator = "\x00"
	return compare(c, strings.Join(items, separator), func(first, own view) error {
		if first.text == own.text {
			return nil
		}
		theirs := strings.Split(first.text, separator)
		return fmt.Errorf("%s was given %s, but %s was given %s; all hosts must get the same command",
			first.place, apart(theirs, items), own.place, apart(items, theirs))
	})
}

// apart describes, for a message, how one list of items differs from another.
func apart(items, others []string) string {
	without := func(list, drop []string) []string {
		return slices.DeleteFunc(slices.Clone(list), func(item string) bool { return slices.Contains(drop, item) })
	}
	extra := without(items, others)
	switch {
	case len(extra) > 0:
		items = extra
	case len(without(others, items)) > 0:
		return "no such option"
	}
	return "`" + strings.Join(items, " ") + "`"
}

// CheckLibraryVariable refuses a job in which only some hosts were told the user's choice of MPI
// library. The others have loaded their default one, which may not work with it.
func CheckLibraryVariable(c comm.Comm) error {
	return compare(c, os.Getenv(comm.LibraryVariable), func(first, own view) error {
		if first.text == "" || own.text != "" {
			return nil
		}
		return fmt.Errorf("%s is set on %s but not on %s: under Open MPI, pass it on with `mpirun -x %[1]s`", comm.LibraryVariable, first.place, own.place)
	})
}
