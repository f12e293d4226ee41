package comm

import "os"

// ompioCollectives names the setting by which ompio, Open MPI's own MPI-IO,
// chooses how to write collectively. Its methods that combine the ranks' data
// can hang on a full disk, so we ask for the one that does not.
const ompioCollectives, ompioUncombined = "OMPI_MCA_fcoll", "individual"

// configureOpenMPI makes Open MPI prefer ROMIO to ompio, which reads no file of hints and
// makes files of its own that a killed run leaves behind. On one host, ompio's component
// "sm" at least keeps those out of the output folder; on several it cannot run.
//
// A value from the environment or from mpirun's --mca stands. One in a site's parameter
// file is overridden, since Open MPI ranks the environment higher and we cannot ask what
// the files hold before it starts. The parameter "io" is never set here, so a site can
// still choose ompio with that.
func configureOpenMPI(launcher launch) error {
	settings := map[string]string{"OMPI_MCA_io_ompio_priority": "1", ompioCollectives: ompioUncombined}
	if launcher.ranks > 0 && launcher.onHost == launcher.ranks {
		settings["OMPI_MCA_sharedfp"] = "sm"
	}
	for name, value := range settings {
		if _, set := os.LookupEnv(name); set {
			continue
		}
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}

// suitsCollectiveIO has the ranks agree on whether to use MPI-IO's collective reads
// and writes. On one host and without hints they would make the same system calls as
// independent ones, but a rank that waits in them does not give way to others that need its core.
func (c *mpiComm) suitsCollectiveIO() bool {
	var wanted, unsafe float64
	_, absent := os.Stat("/etc/romio-hints")
	if !c.lib.polling || absent == nil || os.Getenv("ROMIO_HINTS") != "" || os.Getenv("MPICH_MPIIO_HINTS") != "" {
		wanted = 1
	}
	if c.lib.openMPI && os.Getenv(ompioCollectives) != ompioUncombined {
		unsafe = 1
	}
	votes := []float64{wanted, unsafe}
	c.Max(votes)
	return votes[0] == 1 && votes[1] == 0
}
