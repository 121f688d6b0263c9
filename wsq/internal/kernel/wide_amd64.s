//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The three lifting kernels again for AVX-512, which can shift and deal samples
// across a whole vector and so needs a third of the instructions.

#define FIRST (const_Margin*4) // the offset of a Line's first sample

// FACTORS puts the four at c into Z12 to Z15.
#define FACTORS(c) \
	VBROADCASTSS 0(c), Z12; \
	VBROADCASTSS 4(c), Z13; \
	VBROADCASTSS 8(c), Z14; \
	VBROADCASTSS 12(c), Z15

// LIFT sets out = x + c*(u + v).
#define LIFT(x, u, v, c, out) \
	VADDPS u, v, Z7;  \
	VMULPS c, Z7, Z7; \
	VADDPS x, Z7, out

// ROWS computes rows 1 to 4 at sample i, as STEPS does in lift_amd64.s.
#define ROWS(i, x1, x2, x3, x4) \
	VMOVUPS (R13)(i*4), x4;                    \
	LIFT((R12)(i*4), (R11)(i*4), x4, Z12, x4); \
	LIFT((R11)(i*4), (R10)(i*4), x4, Z13, x3); \
	LIFT((R10)(i*4), (R9)(i*4), x3, Z14, x2);  \
	LIFT((R9)(i*4), (R8)(i*4), x2, Z15, x1)

#define STORE(i, x1, x2, x3, x4) \
	VMOVUPS x1, (R9)(i*4);  \
	VMOVUPS x2, (R10)(i*4); \
	VMOVUPS x3, (R11)(i*4); \
	VMOVUPS x4, (R12)(i*4)

// func lift4AVX512(rows *[6][]float32, c *[4]float32)
TEXT ·lift4AVX512(SB), NOSPLIT, $0-16
	MOVQ rows+0(FP), SI
	MOVQ 8(SI), CX
	MOVQ (0*24)(SI), R8
	MOVQ (1*24)(SI), R9
	MOVQ (2*24)(SI), R10
	MOVQ (3*24)(SI), R11
	MOVQ (4*24)(SI), R12
	MOVQ (5*24)(SI), R13
	MOVQ c+8(FP), BX
	FACTORS(BX)
	SUBQ $16, CX
	XORL AX, AX
	ROWS(CX, Z8, Z9, Z10, Z11)

loop:
	ROWS(AX, Z0, Z1, Z2, Z3)
	STORE(AX, Z0, Z1, Z2, Z3)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  loop
	STORE(CX, Z8, Z9, Z10, Z11)
	VZEROUPPER
	RET

// The line kernels run the cascade of line.go on sixteen pairs at a time. AX counts pairs,
// up to CX, and the sixteen before the line only fill the cascade. Z8 to Z11 hold the previous
// vector after 0 to 3 steps; what they start with reaches nothing that is stored.

// STEP sets earlier to x delayed by one sample, and out = base + c*(earlier + x).
#define STEP(base, x, previous, c, earlier, out) \
	VALIGND $15, previous, x, earlier; \
	VMOVAPS x, previous;               \
	LIFT(base, x, earlier, c, out)

// CASCADE takes pairs from Z0 and Z1, and leaves three finished samples in a row in Z3, Z1 and Z0.
#define CASCADE \
	STEP(Z0, Z1, Z8, Z12, Z2, Z0);  \
	STEP(Z2, Z0, Z9, Z13, Z3, Z1);  \
	STEP(Z3, Z1, Z10, Z14, Z2, Z0); \
	STEP(Z2, Z0, Z11, Z15, Z3, Z1)

// Each order picks sixteen of two vectors' 32 samples.
DATA orders<>+0(SB)/8, $"\x00\x02\x04\x06\x08\x0a\x0c\x0e"  // the even ones
DATA orders<>+8(SB)/8, $"\x10\x12\x14\x16\x18\x1a\x1c\x1e"
DATA orders<>+16(SB)/8, $"\x01\x03\x05\x07\x09\x0b\x0d\x0f" // the odd ones
DATA orders<>+24(SB)/8, $"\x11\x13\x15\x17\x19\x1b\x1d\x1f"
DATA orders<>+32(SB)/8, $"\x00\x10\x01\x11\x02\x12\x03\x13" // the first halves, in turn
DATA orders<>+40(SB)/8, $"\x04\x14\x05\x15\x06\x16\x07\x17"
DATA orders<>+48(SB)/8, $"\x08\x18\x09\x19\x0a\x1a\x0b\x1b" // the second halves, in turn
DATA orders<>+56(SB)/8, $"\x0c\x1c\x0d\x1d\x0e\x1e\x0f\x1f"
GLOBL orders<>(SB), RODATA|NOPTR, $64

// PICK sets x and y to the samples of x and other that the orders in Z4 and Z5 pick.
#define PICK(x, other, y) \
	VMOVAPS   x, y;         \
	VPERMT2PS other, Z4, x; \
	VPERMT2PS other, Z5, y

// DEAL loads the pairs that finish pair AX+ahead: they start three samples after it.
#define DEAL(ahead) \
	VMOVUPS (FIRST+12+8*ahead)(SI)(AX*8), Z0; \
	VMOVUPS (FIRST+76+8*ahead)(SI)(AX*8), Z2; \
	PICK(Z0, Z2, Z1)

// func analyzeAVX512(lows, highs, src Line, c *[4]float32)
TEXT ·analyzeAVX512(SB), NOSPLIT, $0-80
	MOVQ      lows_base+0(FP), DI
	MOVQ      lows_len+8(FP), CX
	MOVQ      highs_base+24(FP), DX
	MOVQ      src_base+48(FP), SI
	MOVQ      c+72(FP), BX
	FACTORS(BX)
	VPMOVZXBD orders<>+0(SB), Z4
	VPMOVZXBD orders<>+16(SB), Z5
	SUBQ      $(2*const_Margin), CX
	XORL      AX, AX
	DEAL(-16); CASCADE

loop:
	DEAL(0); CASCADE
	VMOVUPS Z1, FIRST(DI)(AX*4)
	VMOVUPS Z0, FIRST(DX)(AX*4)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

// GATHER loads the pairs that finish pair AX+ahead: they start two pairs after it.
#define GATHER(ahead) \
	VMOVUPS (FIRST+8+4*ahead)(SI)(AX*4), Z0; \
	VMOVUPS (FIRST+8+4*ahead)(DX)(AX*4), Z1

// func synthesizeAVX512(dst, lows, highs Line, c *[4]float32)
TEXT ·synthesizeAVX512(SB), NOSPLIT, $0-80
	MOVQ      dst_base+0(FP), DI
	MOVQ      lows_base+24(FP), SI
	MOVQ      lows_len+32(FP), CX
	MOVQ      highs_base+48(FP), DX
	MOVQ      c+72(FP), BX
	FACTORS(BX)
	VPMOVZXBD orders<>+32(SB), Z4
	VPMOVZXBD orders<>+48(SB), Z5
	SUBQ      $(2*const_Margin), CX
	XORL      AX, AX
	GATHER(-16); CASCADE

loop:
	GATHER(0); CASCADE
	PICK(Z3, Z1, Z2)
	VMOVUPS Z3, FIRST(DI)(AX*8)
	VMOVUPS Z2, (FIRST+64)(DI)(AX*8)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
