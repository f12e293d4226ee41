package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"mrswpar/internal/comm"
)

// The exit statuses.
const (
	statusFailed   = 1
	statusBadInput = 2
	statusStopped  = 75
)

// failure marks an error that is not the fault of the input.
type failure struct{ error }

// status is an error that only sets the exit status, because its message has been printed already.
type status int

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

func usageError(cmd *cobra.Command, err error) error {
	if name, unknown := strings.CutPrefix(err.Error(), "unknown flag: --"); unknown && strings.Contains(name, ".") && cmd.Flag("set") != nil {
		return fmt.Errorf("%w: to change a key of the case, write --set %s=VALUE", err, name)
	}
	var invalid *pflag.InvalidValueError
	if errors.As(err, &invalid) && errors.As(err, new(*strconv.NumError)) {
		err = fmt.Errorf("--%s %s: %s", invalid.GetFlag().Name, invalid.GetValue(), numberFault(invalid))
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// numberFault says what is wrong with a flag's value, in place of the message of Go's parser.
func numberFault(invalid *pflag.InvalidValueError) string {
	switch kind := invalid.GetFlag().Value.Type(); {
	case errors.Is(invalid, strconv.ErrRange):
		return "is too large"
	case kind == "bool":
		return "must be true or false"
	case kind == "float64":
		return "must be a number, as in 0.5 or 1e-4"
	case kind == "intSlice":
		return "must be whole numbers, as in 1,2,4"
	}
	return "must be a whole number, as in 4"
}

// tell turns an error into an exit status. It prints the error if speaks is true, as it is on one rank.
func tell(err error, out io.Writer, speaks bool) error {
	if err == nil || errors.As(err, new(status)) {
		return err
	}
	if speaks {
		fmt.Fprintln(out, "mrswpar:", strings.TrimSpace(err.Error()))
	}
	if errors.As(err, new(failure)) {
		return status(statusFailed)
	}
	return status(statusBadInput)
}

// exit reports a command's error and gives the program's status.
func exit(err error, out io.Writer) int {
	var code status
	if err == nil || errors.As(err, &code) {
		return int(code)
	}
	rank := comm.LaunchRank()
	speaks := rank == 0
	if !speaks {
		// A launcher kills all ranks when one fails, so give rank 0 time to print the error. If this process
		// is still alive after that, the fault may be its host's alone, such as a missing MPI library.
		time.Sleep(2 * time.Second)
		speaks, err = comm.FirstOnHost(), fmt.Errorf("on %s: %w", comm.Place(rank), err)
	}
	if errors.As(tell(err, out, speaks), &code); rank != 0 && !speaks {
		time.Sleep(500 * time.Millisecond) // give other hosts time to print their errors
	}
	return int(code)
}
