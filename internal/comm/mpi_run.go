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
	// folders and libraries say where to look and for what, unless the user has chosen a library.
	folders, libraries []string
	// piece is the most bytes that one message holds: a whole number of words.
	piece int
	// blocking waits inside the library even on one host.
	blocking bool
	// patience is how long a rank that has failed waits for the others.
	patience time.Duration
	// greeting is how long a rank waits to hear from the one before it, once all have started.
	greeting time.Duration
	// shutdown is how long the library may take to shut down.
	shutdown time.Duration
}

func defaultMPIOptions() mpiOptions {
	launcher, _ := readLaunch(os.Getenv)
	return mpiOptions{
		folders: libraryFolders(), libraries: libraryNames(launcher),
		piece: 8 << 20, patience: 30 * time.Second, greeting: 15 * time.Second, shutdown: time.Minute,
	}
}

// RunMPI loads the site's MPI library and runs body as this process's rank, with
// the library's name, version and path. It returns a *SetupError if MPI cannot
// start as the launcher meant it to, and otherwise body's error, which body
// should have passed through Agree. A rank that panics or fails alone prints one
// line and aborts the job.
// MPI starts only once in a process, so a second call is refused with ErrShutDown.
func RunMPI(body func(c Comm, library string) error) error {
	return runMPI(defaultMPIOptions(), body)
}

// LimitThreads keeps Go code on two threads: one for the rank, and one for signals and garbage
// collection. Go would otherwise start a thread for every core of the host, though the other ranks
// need those cores. RunMPI calls it, but threads that have started by then remain.
func LimitThreads() (restore func()) {
	before := runtime.GOMAXPROCS(0)
	if before <= 2 {
		return func() {}
	}
	runtime.GOMAXPROCS(2)
	return func() { runtime.GOMAXPROCS(before) }
}

// runMPI does not wait for ever on a library that hangs as it shuts down: the
// work is on disk by then, and the job would idle until its time limit.
func runMPI(options mpiOptions, body func(Comm, string) error) error {
	defer LimitThreads()()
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
	launcher, _ := readLaunch(os.Getenv)
	world, err := startMPI(options, launcher)
	if err != nil {
		if launcher.rank != 0 {
			// A launcher kills the job as soon as one rank exits with an error, so give rank 0 time to print it.
			time.Sleep(time.Second)
		}
		return err
	}
	l := world.lib
	defer l.memory.release()
	host := l.newComm(l.ask(l.splitType, l.world, l.sharedMemory, 0, l.noInfo))
	l.neighbours = host.size
	host.Free()
	world.greet(options.greeting)
	// A job on one host may have more ranks than free cores. A rank that spins in
	// the library then holds up the one it waits for by a whole time slice.
	l.polling = l.neighbours == world.size && !options.blocking
	l.collectiveIO = world.suitsCollectiveIO()
	ending := l.newComm(l.ask(l.duplicate, l.world))

	err = world.guard(body)
	if !ending.allArrive(err != nil, time.Millisecond) {
		l.abortWith(err)
	}
	ending.Free()
	stopping(err)
	if l.neighbours < world.size {
		// MPICH over UCX's TCP hangs if one rank starts to shut down while another still
		// waits in the barrier above. The pause lets all of them come out of it first.
		time.Sleep(250 * time.Millisecond)
	}
	return cmp.Or(err, l.stop())
}

// startMPI loads and starts the library, and checks that it has found the ranks
// that the launcher started.
func startMPI(options mpiOptions, launcher launch) (*mpiComm, error) {
	var l *library
	err := keepSignalHandlers(func() (err error) {
		l, err = loadLibrary(os.Getenv(LibraryVariable), options.folders, options.libraries)
		return err
	})
	if err != nil {
		return nil, err
	}
	l.piece, l.patience = options.piece, options.patience
	switch {
	case l.ask(l.initialised) != 0: // MPI_Initialized stays true after MPI_Finalize
		l.memory.release()
		return nil, &SetupError{ErrShutDown}
	case l.openMPI && launcher.bareSrun:
		return nil, mismatch(l, launcher) // MPI_Init would abort with a page of text
	}
	if err := l.initialise(launcher); err != nil {
		return nil, err
	}
	world := l.newComm(l.world)
	if !launcher.fits(world.size) {
		return nil, cmp.Or(mismatch(l, launcher), l.stop())
	}
	return world, nil
}

func (l *library) initialise(launcher launch) error {
	if l.openMPI {
		if err := configureOpenMPI(launcher); err != nil {
			return err
		}
	}
	return keepSignalHandlers(func() error {
		if status := l.try(l.initThread, 0, 0, mpiThreadFunneled, l.blankResult()); status != mpiSuccess {
			return setupError(fmt.Sprintf("%s (%s) failed to start, with error %d: use the launcher that came with it", l.name, l.path, status))
		}
		return nil
	})
}

// mismatch is the error for a library that does not belong to the launcher. Each process would take
// itself for the only rank, and all would write to one folder.
func mismatch(l *library, launcher launch) error {
	const srun = "srun --mpi=pmix for Open MPI, --mpi=pmi2 for MPICH, --mpi=cray_shasta for Cray's, or set I_MPI_PMI_LIBRARY for Intel's"
	if launcher.bareSrun {
		return setupError(fmt.Sprintf("srun started %d tasks but gave %s (%s) no way to join them: use %s", launcher.ranks, l.name, l.path, srun))
	}
	return setupError(fmt.Sprintf("%s (%s) cannot join the ranks that this launcher started: use the launcher that came with it, "+
		"or %s to the launcher's own library; under Slurm, use %s", l.name, l.path, setLibrary, srun))
}

// greet passes a message to the next rank, and ends the job if none comes from the previous one in
// time. That rank then runs an old release, which neither greets nor compares builds, and whose later
// messages would be mistaken for ours.
func (c *mpiComm) greet(patience time.Duration) {
	l, before := c.lib, (c.rank+c.size-1)%c.size
	c.post(l.irecv, l.memory.out, []Message{{Peer: before, Tag: greetingTag}})
	c.post(l.isend, l.memory.in, []Message{{Peer: (c.rank + 1) % c.size, Tag: greetingTag}})
	if !l.waitUnless(0, func(waited time.Duration) bool { return waited > patience }) {
		const badInput = 2
		l.exitAll(badInput, fmt.Errorf("mrswpar: %s has had no answer from rank %d in %v, so that rank must be running an earlier release, or be cut off; "+
			"all hosts must run the same build: compare them with `mpirun mrswpar version`", Place(c.rank), before, patience))
	}
}

// guard runs body, and aborts the job if it panics.
func (c *mpiComm) guard(body func(Comm, string) error) error {
	defer func() {
		if value := recover(); value != nil {
			c.lib.abortWith(panicError(c.rank, fmt.Sprint(value)))
		}
	}()
	return body(c, c.lib.name+", "+c.lib.path)
}

// allArrive waits for every rank to call it, and sleeps for pause between looks.
// A rank that has failed gives up in time, since the others may be waiting for a
// message from it.
func (c *mpiComm) allArrive(failed bool, pause time.Duration) bool {
	l := c.lib
	l.start(l.ibarrier, c.handle)
	return l.waitUnless(pause, func(waited time.Duration) bool { return failed && waited > l.patience })
}

func (l *library) stop() error {
	return keepSignalHandlers(func() error {
		if status := l.try(l.finalise); status != mpiSuccess {
			return fmt.Errorf("%s failed to shut down, with error %d", l.name, status)
		}
		return nil
	})
}

func (l *library) abortWith(err error) { l.exitAll(1, err) }

// exitAll prints an error and ends every process of the job.
func (l *library) exitAll(status int, err error) {
	fmt.Fprintln(os.Stderr, err)
	// MPICH's launcher drops output that it has not yet passed on.
	time.Sleep(100 * time.Millisecond)
	l.try(l.abort, l.world, uintptr(status))
	os.Exit(status)
}
