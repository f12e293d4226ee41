package comm

import "unsafe"

// abi holds what differs between the two binary interfaces to MPI: Open MPI's and MPICH's.
type abi struct {
	world, noInfo       uintptr
	byteType, int64Type uintptr
	maxOp, sumOp        uintptr
	inPlace, noStatuses uintptr
	sharedMemory        uintptr
	// handleSize is the size of a communicator or a request.
	handleSize uintptr
}

// These are the same in both interfaces.
const (
	mpiSuccess        = 0
	mpiThreadFunneled = 1
	mpiModeCreate     = 1
	mpiModeReadOnly   = 2
	mpiModeWriteOnly  = 4
	mpiLongestString  = 8192
)

// openMPIWorld is a symbol that Open MPI has and MPICH lacks.
const openMPIWorld = "ompi_mpi_comm_world"

// openMPIABI's handles are the addresses of the library's own objects.
func openMPIABI(symbol func(name string) uintptr) abi {
	return abi{
		world:        symbol(openMPIWorld),
		noInfo:       symbol("ompi_mpi_info_null"),
		byteType:     symbol("ompi_mpi_byte"),
		int64Type:    symbol("ompi_mpi_int64_t"),
		maxOp:        symbol("ompi_mpi_op_max"),
		sumOp:        symbol("ompi_mpi_op_sum"),
		inPlace:      1,
		noStatuses:   0,
		sharedMemory: 0,
		handleSize:   unsafe.Sizeof(uintptr(0)),
	}
}

// mpichABI's handles are integers that MPICH, Intel MPI, MVAPICH and Cray share.
func mpichABI() abi {
	return abi{
		world:        0x44000000,
		noInfo:       0x1c000000,
		byteType:     0x4c00010d,
		int64Type:    0x4c00083a,
		maxOp:        0x58000001,
		sumOp:        0x58000003,
		inPlace:      ^uintptr(0),
		noStatuses:   1,
		sharedMemory: 1,
		handleSize:   4,
	}
}

// collective is one operation's blocking and non-blocking entry points.
type collective struct {
	blocking, immediate uintptr
}

// fileCalls is the two entry points of a read or of a write.
type fileCalls struct {
	independent, collective uintptr
}

// functions holds the address of each C function that the engine calls.
type functions struct {
	initThread, initialised, finalise             uintptr
	abort, libraryVersion, errorString            uintptr
	rank, size, duplicate, split, splitType, free uintptr
	isend, irecv, waitAll, testAll, ibarrier      uintptr
	allreduce, bcast                              collective
	fileOpen, fileSync, fileClose, getCount       uintptr
	fileRead, fileWrite                           fileCalls
	yield                                         uintptr
}

func findFunctions(symbol func(name string) uintptr) functions {
	return functions{
		initThread:     symbol("MPI_Init_thread"),
		finalise:       symbol("MPI_Finalize"),
		initialised:    symbol("MPI_Initialized"),
		abort:          symbol("MPI_Abort"),
		libraryVersion: symbol("MPI_Get_library_version"),
		errorString:    symbol("MPI_Error_string"),
		rank:           symbol("MPI_Comm_rank"),
		size:           symbol("MPI_Comm_size"),
		duplicate:      symbol("MPI_Comm_dup"),
		split:          symbol("MPI_Comm_split"),
		splitType:      symbol("MPI_Comm_split_type"),
		free:           symbol("MPI_Comm_free"),
		isend:          symbol("MPI_Isend"),
		irecv:          symbol("MPI_Irecv"),
		waitAll:        symbol("MPI_Waitall"),
		testAll:        symbol("MPI_Testall"),
		ibarrier:       symbol("MPI_Ibarrier"),
		allreduce:      collective{symbol("MPI_Allreduce"), symbol("MPI_Iallreduce")},
		bcast:          collective{symbol("MPI_Bcast"), symbol("MPI_Ibcast")},
		fileOpen:       symbol("MPI_File_open"),
		fileRead:       fileCalls{symbol("MPI_File_read_at"), symbol("MPI_File_read_at_all")},
		fileWrite:      fileCalls{symbol("MPI_File_write_at"), symbol("MPI_File_write_at_all")},
		fileSync:       symbol("MPI_File_sync"),
		fileClose:      symbol("MPI_File_close"),
		getCount:       symbol("MPI_Get_count"),
		yield:          symbol("sched_yield"),
	}
}
