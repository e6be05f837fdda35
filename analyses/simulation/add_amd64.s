#include "textflag.h"

// PICK adds to Y0 the row that byte i picks. A row takes 32 bytes, and a byte's table 8192.
#define PICK(i) \
	MOVBLZX i(SI), DX; \
	SHLL    $5, DX;    \
	VADDPD  (i*8192)(AX)(DX*1), Y0, Y0

// func addAVX(t *sumTable, sums []row, words []uint64, firstByte int)
TEXT ·addAVX(SB), NOSPLIT, $0-64
	MOVQ  t+0(FP), AX
	MOVQ  sums_base+8(FP), DI
	MOVQ  sums_len+16(FP), CX
	MOVQ  words_base+32(FP), SI
	ADDQ  firstByte+56(FP), SI
	TESTQ CX, CX
	JZ    done

next:
	VMOVUPD (DI), Y0
	PICK(0)
	PICK(1)
	PICK(2)
	PICK(3)
	VMOVUPD Y0, (DI)
	ADDQ    $32, DI
	ADDQ    $8, SI
	DECQ    CX
	JNZ     next

done:
	VZEROUPPER
	RET
