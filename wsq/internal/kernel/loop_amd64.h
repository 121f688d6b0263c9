// NEXT closes a loop over vectors of the given step. AX counts elements, and CX
// is where the last vector starts, which may overlap the one before it.
#define NEXT(step, loop) \
	ADDQ $step, AX;       \
	CMPQ AX, CX;          \
	JLE  loop;            \
	LEAQ -step(AX), BX;   \
	MOVQ CX, AX;          \
	CMPQ BX, CX;          \
	JLT  loop
