package matched

import (
	"cmp"
	"slices"
	"strings"
)

// NumberIDs numbers the distinct ids from 0 in their order: by value if every id is an integer, else by bytes. It
// returns the number of each id, and the distinct ids in order. Ids are text, so 7 and 07 are two ids.
func NumberIDs(ids []string) (numbers []int, distinct []string) {
	position := make(map[string]int)
	for _, id := range ids {
		if _, seen := position[id]; !seen {
			position[id] = 0
			distinct = append(distinct, id)
		}
	}
	if slices.ContainsFunc(distinct, func(id string) bool { return !isInteger(id) }) {
		slices.Sort(distinct)
	} else {
		slices.SortFunc(distinct, compareIntegers)
	}
	for i, id := range distinct {
		position[id] = i
	}
	numbers = make([]int, len(ids))
	for i, id := range ids {
		numbers[i] = position[id]
	}
	return numbers, distinct
}

func isInteger(id string) bool {
	if id != "" && (id[0] == '-' || id[0] == '+') {
		id = id[1:]
	}
	return id != "" && !strings.ContainsFunc(id, func(r rune) bool { return r < '0' || r > '9' })
}

// compareIntegers works on the digits, so that ids too long for an int64 keep their order.
func compareIntegers(a, b string) int {
	signA, digitsA := signAndDigits(a)
	signB, digitsB := signAndDigits(b)
	if signA != signB {
		return cmp.Compare(signA, signB)
	}
	if order := cmp.Or(cmp.Compare(len(digitsA), len(digitsB)), strings.Compare(digitsA, digitsB)); order != 0 {
		return signA * order
	}
	return strings.Compare(a, b)
}

func signAndDigits(id string) (sign int, digits string) {
	start := 0
	for start < len(id) && id[start] < '1' {
		start++
	}
	switch {
	case start == len(id):
		return 0, ""
	case id[0] == '-':
		return -1, id[start:]
	}
	return 1, id[start:]
}
