package simulation

import "golang.org/x/sys/cpu"

// add is addByLane. With AVX it adds the four lanes at once, in the same order and so with the same bits.
func (t *sumTable) add(sums []row, words []uint64, first int) {
	if cpu.X86.HasAVX {
		addAVX(t, sums, words[:len(sums)], first/8)
	} else {
		t.addByLane(sums, words, first)
	}
}

//go:noescape
func addAVX(t *sumTable, sums []row, words []uint64, firstByte int)
