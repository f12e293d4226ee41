#include "textflag.h"

TEXT ·floatControl(SB), NOSPLIT, $0-4
	STMXCSR ret+0(FP)
	RET

TEXT ·setFloatControl(SB), NOSPLIT, $0-4
	LDMXCSR mode+0(FP)
	RET
