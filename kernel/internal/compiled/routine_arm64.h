// What every pass's NEON routine has in common. generate/neon.go lists the
// registers. A macro's slot is the offset in the frame of one that is kept for them.

// This bit of FPCR makes the processor take subnormal numbers for zero, as the x86 routines do.
#define FLUSH_SUBNORMALS_BIT 24

// ENTER points R3 at the frame, R2 at the pass and R6 at the Scheme, and leaves in
// R1 the bytes that n cells take. Writing FPCR is slow, so ENTER and LEAVE do not
// if the caller already flushes subnormals.
#define ENTER(slot) \
	ADD  $16, RSP, R3                     \
	MRS  FPCR, R7                         \
	MOVD R7, (slot)(R3)                   \
	TBNZ $FLUSH_SUBNORMALS_BIT, R7, 3(PC) \
	ORR  $(1<<FLUSH_SUBNORMALS_BIT), R7   \
	MSR  R7, FPCR                         \
	MOVD n+16(FP), R1                     \
	LSL  $3, R1                           \
	MOVD p+0(FP), R2                      \
	MOVD s+8(FP), R6

#define LEAVE(slot) \
	MOVD (slot)(R3), R7                   \
	TBNZ $FLUSH_SUBNORMALS_BIT, R7, 2(PC) \
	MSR  R7, FPCR

// UNLESS_PAST_END leaves a side path if only the second lane wants it, and that
// lane lies past the last cell.
#define UNLESS_PAST_END(mask, resume) \
	FMOVD mask, R7   \
	CBNZ  R7, 4(PC)  \
	ADD   $8, R0, R7 \
	CMP   R1, R7     \
	BGE   resume
