// What every pass's x86 routine has in common. generate/x86.go lists the registers.
// A macro's slot is the offset in the frame of one that is kept for them.

#define END(slot) (slot)(R15)

// ENTER points R15 at the aligned frame, R13 at the pass and BX at the Scheme,
// and leaves in END the bytes that n cells take.
#define ENTER(slot) \
	LEAQ 63(SP), R15   \
	ANDQ $-64, R15     \
	MOVQ n+16(FP), AX  \
	SHLQ $3, AX        \
	MOVQ AX, END(slot) \
	MOVQ p+0(FP), R13  \
	MOVQ s+8(FP), BX

// UNLESS_PAST_END leaves a side path if all the lanes that want it, whose bits
// are in BX, lie past the last cell.
#define UNLESS_PAST_END(slot, resume) \
	TZCNTL BX, BX         \
	LEAQ   (AX)(BX*8), BX \
	CMPQ   BX, END(slot)  \
	JGE    resume
