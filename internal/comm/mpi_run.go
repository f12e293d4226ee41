package comm

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"time"
)

// mpiOptions are fixed for users; tests vary them to reach the rare paths.
type mpiOptions struct {
	// libraries are the names to try, unless the user has chosen one.
	libraries []string
	// piece is the most bytes that one call moves: a whole number of words.
	piece int
	// blocking waits inside the library even on one host.
	blocking bool
	// patience is how long a rank that has failed waits for the others to end.
	patience time.Duration
	// shutdown is how long the library may take to shut down.
	shutdown time.Duration
}

func defaultMPIOptions() mpiOptions {
	launcher, _ := readLaunch(os.Getenv)
	return mpiOptions{libraries: libraryNames(launcher), piece: 1 << 30, patience: 30 * time.Second, shutdown: time.Minute}
}

// RunMPI loads the site's MPI library and runs body as this process's rank, with
// the library's name and version. A process may call it once. It returns a
// *SetupError if MPI cannot start as the launcher meant it to, and otherwise
// body's error, which body should have passed through Agree. A rank that panics
// or fails alone prints one line and aborts the job.
func RunMPI(body func(c Comm, library string) error) error {
	return runMPI(defaultMPIOptions(), body)
}

// runMPI does not wait for ever on a library that hangs as it shuts down: the
// work is on disk by then, and the job would idle until its time limit.
func runMPI(options mpiOptions, body func(Comm, string) error) error {
	ended := make(chan error, 2)
	go func() {
		ended <- runOnThread(options, body, func(result error) {
			time.AfterFunc(options.shutdown, func() { ended <- result })
		})
	}()
	return <-ended
}

// runOnThread calls stopping with body's result before it shuts the library down.
func runOnThread(options mpiOptions, body func(Comm, string) error, stopping func(error)) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var pinner runtime.Pinner
	defer pinner.Unpin()
	result := new([1]int64)
	pinner.Pin(result)

	launcher, _ := readLaunch(os.Getenv)
	world, err := startMPI(options, launcher, result)
	if err != nil {
		if launcher.rank != 0 {
			// Launchers kill the job at the first failed exit: let rank 0 say why.
			time.Sleep(time.Second)
		}
		return err
	}
	l := world.lib
	host := l.newComm(l.ask(l.splitType, l.world, l.sharedMemory, 0, l.noInfo))
	l.neighbours = host.size
	host.Free()
	// A job on one host may have more ranks than free cores. A rank that spins in
	// the library then holds up the one it waits for by a whole time slice.
	l.polling = l.neighbours == world.size && !options.blocking
	ending := l.newComm(l.ask(l.duplicate, l.world))

	err = world.guard(body)
	if !ending.allEnd(err != nil, options.patience) {
		l.abortWith(err)
	}
	ending.Free()
	stopping(err)
	if l.neighbours < world.size {
		// MPICH over UCX's TCP hangs if a rank starts to shut down while another
		// still polls: it gets its last answers, and then gives none itself.
		time.Sleep(250 * time.Millisecond)
	}
	return cmp.Or(err, l.stop())
}

// startMPI loads and initialises the library, and checks that it has found the
// ranks that the launcher started.
func startMPI(options mpiOptions, launcher launch, result *[1]int64) (*mpiComm, error) {
	var l *library
	err := keepSignalHandlers(func() (err error) {
		l, err = loadLibrary(os.Getenv(libraryVariable), options.libraries)
		return err
	})
	if err != nil {
		return nil, err
	}
	l.piece, l.result = options.piece, result
	if l.openMPI {
		if launcher.bareSrun {
			return nil, mismatch(l.name, launcher) // MPI_Init would abort with a page of text
		}
		if err := tidyOpenMPIFiles(); err != nil {
			return nil, err
		}
	}
	err = keepSignalHandlers(func() error {
		if status := l.try(l.initThread, 0, 0, mpiThreadFunneled, l.blankResult()); status != mpiSuccess {
			return setupError(fmt.Sprintf("%s failed to start, with error %d: use the launcher that came with it", l.name, status))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	world := l.newComm(l.world)
	if launcher.ranks > 0 && world.size != launcher.ranks || launcher.rank >= world.size {
		return nil, cmp.Or(mismatch(l.name, launcher), l.stop())
	}
	return world, nil
}

// mismatch refuses processes that would each run the whole case, into one folder.
func mismatch(library string, launcher launch) error {
	if launcher.bareSrun {
		return setupError(fmt.Sprintf("srun started %d tasks but gave %s no way to join them: "+
			"use srun --mpi=pmix for Open MPI or srun --mpi=pmi2 for MPICH", launcher.ranks, library))
	}
	return setupError(fmt.Sprintf("%s cannot join the ranks that this launcher started: use the launcher that came with it "+
		"(or srun --mpi=pmix for Open MPI, --mpi=pmi2 for MPICH), or set %s to the launcher's own library", library, libraryVariable))
}

// guard runs body, and aborts the job if it panics.
func (c *mpiComm) guard(body func(Comm, string) error) error {
	defer func() {
		if value := recover(); value != nil {
			c.lib.abortWith(panicError(c.rank, fmt.Sprint(value)))
		}
	}()
	return body(c, c.lib.name)
}

// allEnd waits for every rank to call it. A rank that has failed gives up in
// time, since the others may be waiting for a message from it.
func (c *mpiComm) allEnd(failed bool, patience time.Duration) bool {
	l := c.lib
	l.start(l.ibarrier, c.handle)
	defer l.unpin()
	request := l.pin(l.requests)
	for start := time.Now(); !l.finished(1, request); time.Sleep(time.Millisecond) {
		if failed && time.Since(start) > patience {
			return false
		}
	}
	l.requests = l.requests[:0]
	return true
}

func (l *library) stop() error {
	return keepSignalHandlers(func() error {
		if status := l.try(l.finalise); status != mpiSuccess {
			return fmt.Errorf("%s failed to shut down, with error %d", l.name, status)
		}
		return nil
	})
}

func (l *library) abortWith(err error) {
	fmt.Fprintln(os.Stderr, err)
	const status = 1
	// MPICH's launcher drops output that it has not yet passed on.
	time.Sleep(100 * time.Millisecond)
	l.try(l.abort, l.world, status)
	os.Exit(status)
}
