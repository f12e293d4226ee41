// What every pass's NEON routine has in common. generate/neon.go lists the registers.

// ENTER points R3 at the frame, R2 at the pass and R6 at the Scheme, and leaves in
// R1 the bytes that n cells take.
#define ENTER \
	ADD  $16, RSP, R3 \
	MOVD n+16(FP), R1 \
	LSL  $3, R1       \
	MOVD p+0(FP), R2  \
	MOVD s+8(FP), R6

// UNLESS_PAST_END leaves a side path if only the second lane wants it, and that
// lane lies past the last cell.
#define UNLESS_PAST_END(mask, resume) \
	FMOVD mask, R7   \
	CBNZ  R7, 4(PC)  \
	ADD   $8, R0, R7 \
	CMP   R1, R7     \
	BGE   resume
