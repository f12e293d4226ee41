#include "textflag.h"
#include "routine_amd64.h"

TEXT ·flushSubnormals(SB), NOSPLIT, $8-4
	STMXCSR (SP)
	MOVL    (SP), AX
	MOVL    AX, earlier+0(FP)
	ORL     $FLUSH_SUBNORMALS, (SP)
	LDMXCSR (SP)
	RET

TEXT ·setMode(SB), NOSPLIT, $8-4
	MOVL    mode+0(FP), AX
	MOVL    AX, (SP)
	LDMXCSR (SP)
	RET
