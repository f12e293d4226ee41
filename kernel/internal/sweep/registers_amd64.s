#include "textflag.h"

// A saved state of zeros says that every part is in its initial state.
GLOBL blank<>(SB), NOPTR, $4096

TEXT ·freeIdleRegisters(SB), NOSPLIT, $0-0
	LEAQ   blank<>+63(SB), CX
	ANDQ   $-64, CX
	MOVL   $(1<<7), AX // the part to restore
	XORL   DX, DX
	XRSTOR (CX)
	RET
