package comm

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// jobFlag makes the test binary act as one rank of the job named after it.
const jobFlag = "-job"

func TestMain(m *testing.M) {
	if len(os.Args) != 4 || os.Args[1] != jobFlag {
		m.Run()
		return
	}
	if _, launched := Launched(); !launched && os.Args[2] == "nothing" {
		os.Exit(3)
	}
	err := runJob(os.Args[2], os.Args[3])
	if err == nil {
		return
	}
	if LaunchRank() == 0 {
		fmt.Fprintln(os.Stderr, err)
	}
	if refusal := new(*SetupError); errors.As(err, refusal) {
		os.Exit(2)
	}
	os.Exit(1)
}

func init() {
	// The system hands a signal to the main thread first: make that the busy one.
	runtime.LockOSThread()
}

func runJob(name, dir string) error {
	options := defaultMPIOptions()
	switch name {
	case "cluster":
		options.blocking, options.piece = true, 1<<16
	case "pieces":
		options.piece = 24
	case "greeting":
		options.greeting = 100 * time.Millisecond
	case "silence":
		return staySilent(options)
	case "no library":
		options.folders, options.libraries = nil, []string{"libmrswpar-absent.so"}
	case "lone error", "failing write":
		options.patience = 100 * time.Millisecond
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGUSR1)

	err := runMPI(options, func(c Comm, library string) error {
		if ranks, _ := Launched(); c.Rank() == 0 {
			fmt.Printf("%d of %d ranks on %s\n", c.Size(), ranks, library)
		}
		switch name {
		case "one host", "cluster":
			if err := conform(c, dir); err != nil {
				return err
			}
			return runChecks(c, dir, checkShortWrite, checkNoAllocation, checkFault, checkThreads,
				func(r rankTest) { checkSignal(r, signals) })
		case "pieces":
			return runChecks(c, dir, checkTags, checkSum, checkPieces, checkFileErrors, checkShortWrite)
		case "failing write":
			return failToWrite(c, dir)
		case "agreed error":
			return Agree(c, endAlone(c, "lone error"))
		}
		if err := endAlone(c, name); err != nil {
			return err
		}
		Barrier(c)
		return nil
	})
	if name == "one host" && err == nil {
		if again := runMPI(options, nil); !errors.Is(again, ErrShutDown) {
			return errors.Join(errors.New("a second start was not refused"), again)
		}
	}
	return err
}

// staySilent starts as the earlier releases did, and then waits to be ended.
func staySilent(options mpiOptions) error {
	launcher, _ := readLaunch(os.Getenv)
	world, err := startMPI(options, launcher)
	if err == nil {
		l := world.lib
		l.newComm(l.ask(l.splitType, l.world, l.sharedMemory, 0, l.noInfo)).Free()
		time.Sleep(time.Minute)
	}
	return err
}

func endAlone(c Comm, how string) error {
	switch {
	case c.Rank() != 1:
	case how == "panic":
		panic("the last straw")
	case how == "lone error":
		return errors.New("the last straw")
	}
	return nil
}

// failToWrite has every rank pass more than a file may hold.
func failToWrite(c Comm, dir string) error {
	file, err := c.Open(filepath.Join(dir, "file"), Create)
	if err == nil {
		err = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: 1000})
	}
	if err != nil {
		return err
	}
	const size = 1 << 16
	return cmp.Or(Agree(c, file.WriteAt(make([]byte, size), size*int64(c.Rank()))), file.Close())
}

func checkThreads(r rankTest) {
	r.LessOrEqual(runtime.GOMAXPROCS(0), 2)
}

// checkSignal signals the process while it is busy in Go code, where a handler
// that the library installed would be fatal.
func checkSignal(r rankTest, signals chan os.Signal) {
	for range 5 {
		go func() { r.NoError(syscall.Kill(os.Getpid(), syscall.SIGUSR1)) }()
		for start := time.Now(); len(signals) == 0; {
			if time.Since(start) > 20*time.Second {
				r.Fail("SIGUSR1 did not arrive")
				return
			}
		}
		<-signals
	}
}

// checkFault needs Go's own handler of SIGSEGV.
func checkFault(r rankTest) {
	r.Panics(func() {
		var nowhere *Message
		runtime.KeepAlive(nowhere.Data[0])
	})
}
