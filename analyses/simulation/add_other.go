//go:build !amd64

package simulation

func (t *sumTable) add(sums []row, words []uint64, first int) { t.addByLane(sums, words, first) }
