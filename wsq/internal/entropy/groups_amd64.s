//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func addShortAVX2(b *Block, all *[256]recipe, from, next int) (at, newNext int)
// DI is the end of the tokens. R9 is the first of 64 groups, R10 has a bit for each that is marked, and AX is one.
TEXT ·addShortAVX2(SB), NOSPLIT, $0-48
	MOVQ         b+0(FP), SI
	MOVQ         Block_tokens(SI), DI
	ADDQ         (Block_tokens+8)(SI), DI
	MOVQ         from+16(FP), R9
	SHRQ         $3, R9
	ANDQ         $-64, R9
	MOVQ         next+24(FP), R8
	MOVQ         all+8(FP), R11
	VPXOR        Y3, Y3, Y3
	MOVL         $(127-(const_indexBias-const_firstIndex)), AX // lifts too large a size into the top bit
	VMOVD        AX, X4
	VPBROADCASTB X4, X4
	MOVQ         Block_samples(SI), R12
	VBROADCASTSS Block_limit(SI), Y5
	VBROADCASTSS Block_scale(SI), Y6
	VPCMPEQD     Y7, Y7, Y7                                     // -1
	VPSRLD       $1, Y7, Y8                                     // every bit but the sign

groups:
	VPCMPEQB  Block_masks(SI)(R9*1), Y3, Y0
	VPCMPEQB  (Block_masks+32)(SI)(R9*1), Y3, Y1
	VPMOVMSKB Y0, R10
	VPMOVMSKB Y1, AX
	SHLQ      $32, AX
	ORQ       AX, R10
	XORQ      $-1, R10
	JEQ       empty

group:
	TZCNTQ  R10, AX
	ADDQ    R9, AX
	MOVBLZX Block_masks(SI)(AX*1), BX
	SHLL    $5, BX // the size of a recipe
	ADDQ    R11, BX
	LEAQ    (AX*8), CX

	// The indices, as Block.index finds them.
	VMOVUPS      (R12)(CX*4), Y1
	VANDPS       Y1, Y8, Y0
	VSUBPS       Y5, Y0, Y0
	VMULPS       Y6, Y0, Y0
	VCVTTPS2DQ   Y0, Y0
	VPSUBD       Y7, Y0, Y0
	VPSIGND      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1

	// The same as bytes, saturated, each in its token's place.
	VPACKSSDW X1, X0, X0
	VPACKSSWB X0, X0, X0
	VPSHUFB   recipe_pick(BX), X0, X0
	VPABSB    X0, X1
	VPADDB    X4, X1, X1
	VPMOVMSKB X1, DX
	TESTB     DX, DX
	JNE       done

	// The run before them. An empty one is written too, and then overwritten.
	MOVL recipe_first(BX), DX
	ADDQ CX, DX
	SUBQ R8, DX
	CMPQ DX, $const_maxShortRun
	JHI  done
	MOVB DX, (DI)
	NEGQ DX
	ADCQ $0, DI

	VPADDB recipe_add(BX), X0, X0
	VMOVQ  X0, (DI)
	ADDQ   recipe_size(BX), DI
	MOVL   recipe_end(BX), R8
	ADDQ   CX, R8
	MOVB   $0, Block_masks(SI)(AX*1)
	LEAQ   -1(R10), DX
	ANDQ   DX, R10
	JNE    group

empty:
	ADDQ $64, R9
	CMPQ R9, $(const_stretch/const_groupLen)
	JLT  groups
	MOVQ $const_stretch, CX

done:
	SUBQ Block_tokens(SI), DI
	MOVQ DI, (Block_tokens+8)(SI)
	MOVQ CX, at+32(FP)
	MOVQ R8, newNext+40(FP)
	VZEROUPPER
	RET
