#include "textflag.h"

// These bits of MXCSR take subnormal arguments and results for zero.
#define FLUSH_SUBNORMALS 0x8040

TEXT ·flushSubnormals(SB), NOSPLIT, $8-4
	STMXCSR (SP)
	MOVL    (SP), AX
	MOVL    AX, earlier+0(FP)
	ORL     $FLUSH_SUBNORMALS, (SP)
	LDMXCSR (SP)
	RET

TEXT ·setControl(SB), NOSPLIT, $8-4
	MOVL    control+0(FP), AX
	MOVL    AX, (SP)
	LDMXCSR (SP)
	RET
