#include "textflag.h"
#include "routine_arm64.h"

TEXT ·flushSubnormals(SB), NOSPLIT, $0-4
	MRS  FPCR, R0
	MOVW R0, earlier+0(FP)
	ORR  $(1<<FLUSH_SUBNORMALS_BIT), R0
	MSR  R0, FPCR
	RET

TEXT ·setMode(SB), NOSPLIT, $0-4
	MOVWU mode+0(FP), R0
	MSR   R0, FPCR
	RET
