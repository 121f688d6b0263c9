//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func sumCellAVX2(sums *cellSums, pix *uint8, stride int)
// Each register holds a row of eight pixels, of which the last two are dropped at the end.
TEXT ·sumCellAVX2(SB), NOSPLIT, $0-24
	MOVQ      sums+0(FP), DI
	MOVQ      pix+8(FP), SI
	MOVQ      stride+16(FP), DX
	MOVQ      $const_halfCell, CX
	VPMOVZXBW (SI), X0            // the upper row
	VPMOVZXBW 1(SI), X1           // and its right-hand neighbors
	VPXOR     X8, X8, X8          // xx
	VPXOR     X9, X9, X9          // yy
	VPXOR     X10, X10, X10       // xy
	VPXOR     X11, X11, X11       // levels
	VMOVDQA   X0, X12             // darkest
	VMOVDQA   X0, X13             // lightest

row:
	ADDQ      DX, SI
	VPADDW    X0, X11, X11
	VPMINUW   X0, X12, X12
	VPMAXUW   X0, X13, X13
	VPMOVZXBW 1(SI), X3
	VPSUBW    X0, X3, X4   // falling
	VPMOVZXBW (SI), X0
	VPSUBW    X0, X1, X5   // rising
	VMOVDQA   X3, X1
	VPADDW    X5, X4, X6   // dx
	VPSUBW    X5, X4, X7   // dy
	VPMADDWD  X6, X6, X2
	VPMADDWD  X7, X7, X3
	VPMADDWD  X7, X6, X4
	VPADDD    X2, X8, X8
	VPADDD    X3, X9, X9
	VPADDD    X4, X10, X10
	DECQ      CX
	JNZ       row

	VPCMPEQW    X7, X7, X7
	VPABSW      X7, X6
	VPMADDWD    X6, X11, X11
	VPSLLDQ     $4, X8, X8
	VPSLLDQ     $4, X9, X9
	VPSLLDQ     $4, X10, X10
	VPSLLDQ     $4, X11, X11
	VPHADDD     X9, X8, X8
	VPHADDD     X11, X10, X10
	VPHADDD     X10, X8, X8
	VMOVDQU     X8, (DI)
	VPSHUFD     $0x24, X12, X12
	VPSHUFD     $0x24, X13, X13
	VPXOR       X7, X13, X13             // the greatest is the least of the complements
	VPHMINPOSUW X12, X12
	VPHMINPOSUW X13, X13
	VMOVD       X12, AX
	VMOVD       X13, BX
	NOTL        BX
	MOVB        AX, cellSums_darkest(DI)
	MOVB        BX, cellSums_lightest(DI)
	RET

#define ADD_LINE(at) \
	MOVLQSX at(DX), BX     \
	MOVBLZX (SI)(BX*1), BX \
	ADDL    BX, AX

// MULTIPLY leaves in sums the first 32 values times those that start at bytes on from BX.
#define MULTIPLY(at, sums) \
	VPMADDWD at(BX), Y0, sums    \
	VPMADDWD (at+32)(BX), Y1, Y6 \
	VPADDD   Y6, sums, sums

// func readSlopesAVX2(s *slopes, center *uint8, offsets *stencil)
TEXT ·readSlopesAVX2(SB), NOSPLIT, $80-24
	MOVQ s+0(FP), DI
	MOVQ center+8(FP), SI
	MOVQ offsets+16(FP), DX
	XORQ CX, CX

	// The profile goes on the stack. Gathering by vector is no faster.
sample:
	XORL AX, AX
	ADD_LINE(0)
	ADD_LINE(4)
	ADD_LINE(8)
	ADD_LINE(12)
	ADD_LINE(16)
	ADD_LINE(20)
	MOVW AX, (SP)(CX*2)
	ADDQ $24, DX
	INCQ CX
	CMPQ CX, $const_profileLength
	JLT  sample

	VMOVDQU 8(SP), Y0
	VMOVDQU 40(SP), Y1
	VMOVQ   72(SP), X2
	VMOVQ   64(SP), X3
	VPSUBW  (SP), Y0, Y0
	VPSUBW  32(SP), Y1, Y1
	VPSUBW  X3, X2, X2
	VMOVDQU Y0, slopes_values(DI)
	VMOVDQU Y1, (slopes_values+32)(DI)
	VMOVDQU Y2, (slopes_values+64)(DI)
	LEAQ    (slopes_values+2*const_firstLag)(DI), BX
	LEAQ    slopes_products(DI), DI
	MOVQ    $5, CX

fourLags:
	MULTIPLY(0, Y2)
	MULTIPLY(2, Y3)
	MULTIPLY(4, Y4)
	MULTIPLY(6, Y5)
	VPHADDD      Y3, Y2, Y2
	VPHADDD      Y5, Y4, Y4
	VPHADDD      Y4, Y2, Y2
	VEXTRACTI128 $1, Y2, X3
	VPADDD       X3, X2, X2
	VMOVDQU      X2, (DI)
	ADDQ         $8, BX
	ADDQ         $16, DI
	DECQ         CX
	JNZ          fourLags
	VZEROUPPER
	RET
