// What every pass's routine has in common. Each macro takes the offset in the
// aligned frame of a slot that is kept for them.

// These bits of MXCSR make the processor take subnormal numbers for zero. The
// tails of a Gaussian are full of them, and Intel cores spend a hundred cycles on each.
#define FLUSH_SUBNORMALS 0x8040

#define END(slot) (slot)(R15)
#define CALLERS_MODE(slot) (slot+8)(R15)
#define OWN_MODE(slot) (slot+12)(R15)

// SET_MODE loads MXCSR, which is slow, unless the caller already flushes subnormals.
#define SET_MODE(slot, mode) \
	MOVL    OWN_MODE(slot), AX     \
	CMPL    AX, CALLERS_MODE(slot) \
	JEQ     2(PC)                  \
	LDMXCSR mode

// ENTER points R15 at the aligned frame, R13 at the pass and BX at the Scheme,
// and leaves in END the bytes that n cells take.
#define ENTER(slot) \
	LEAQ    63(SP), R15            \
	ANDQ    $-64, R15              \
	STMXCSR CALLERS_MODE(slot)     \
	MOVL    CALLERS_MODE(slot), AX \
	ORL     $FLUSH_SUBNORMALS, AX  \
	MOVL    AX, OWN_MODE(slot)     \
	SET_MODE(slot, OWN_MODE(slot)) \
	MOVQ    n+16(FP), AX           \
	SHLQ    $3, AX                 \
	MOVQ    AX, END(slot)          \
	MOVQ    p+0(FP), R13           \
	MOVQ    s+8(FP), BX

#define LEAVE(slot) \
	SET_MODE(slot, CALLERS_MODE(slot)) \
	VZEROUPPER

// UNLESS_PAST_END leaves a side path if all the lanes that want it, whose bits
// are in BX, lie past the last cell.
#define UNLESS_PAST_END(slot, resume) \
	TZCNTL BX, BX         \
	LEAQ   (AX)(BX*8), BX \
	CMPQ   BX, END(slot)  \
	JGE    resume
