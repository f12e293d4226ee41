// Package hosts makes sure that all the processes of a job have the same program, options and files. A launcher
// starts whatever it finds on each host, and ranks that differ could write a corrupt result without any error.
//
// Every function here that takes a comm.Comm is collective, and gives all ranks the same error.
package hosts

import (
	"fmt"
	"strings"

	"mrswpar/internal/comm"
)

// A view is one rank's version of something that should be the same on all, such as the build or a file's checksum.
type view struct {
	// place names the rank and its host.
	place, text string
}

// compare hands each rank's text to judge, together with rank 0's, and returns the lowest rank's objection.
func compare(c comm.Comm, text string, judge func(first, own view) error) error {
	own := view{comm.Place(c.Rank()), text}
	var first view
	first.place, first.text, _ = strings.Cut(string(c.Broadcast([]byte(own.place+"\n"+own.text), 0)), "\n")
	return comm.Agree(c, judge(first, own))
}

// Agree is comm.Agree for a fault that may lie with one host. If rank 0 does not
// have the fault, the error says who does.
func Agree(c comm.Comm, err error) error {
	if err != nil && c.Rank() != 0 {
		err = fmt.Errorf("on %s: %w", comm.Place(c.Rank()), err)
	}
	return comm.Agree(c, err)
}
