#include "textflag.h"

// This bit of FPCR takes subnormal arguments and results for zero. Arm judges a result
// before it is rounded and x86 afterwards. So they differ for a product or a quotient
// that falls short of 2.2e-308, the least normal number, by less than a part in 1e16.
#define FLUSH_SUBNORMALS (1<<24)

TEXT ·flushSubnormals(SB), NOSPLIT, $0-4
	MRS  FPCR, R0
	MOVW R0, earlier+0(FP)
	ORR  $FLUSH_SUBNORMALS, R0
	MSR  R0, FPCR
	RET

TEXT ·setControl(SB), NOSPLIT, $0-4
	MOVWU control+0(FP), R0
	MSR   R0, FPCR
	RET
