// Package matched holds the data of a matched observational study: sets of treated people and controls, their
// outcomes, and the splits that divide the sets in two.
//
// Sets, rows and outcomes are numbered from 0. Values are never copied or changed, so a [Data] may be shared by
// goroutines.
package matched

import (
	"errors"
	"fmt"
	"math"
)

// A Set lists the rows of its people. It has one treated person or one control, and at least one of the other.
type Set struct {
	Treated, Controls []int
}

// An Outcome holds one value for each row. NaN is a gap.
type Outcome struct {
	Name   string
	Values []float64
}

// Data is a list of matched sets with their outcomes.
type Data struct {
	sets     []Set
	outcomes []Outcome
	pairs    bool
	// differences says that a row is a treated-minus-control difference, so that sets list no control.
	differences bool
}

// A SetError says which set makes a design invalid.
type SetError struct {
	Set   int
	Cause string
}

func (e *SetError) Error() string { return fmt.Sprintf("set %d %s", e.Set+1, e.Cause) }

// Largest is the largest magnitude of a value. Past it, sums of squares could overflow.
const Largest = 1e140

// New returns the data of sets whose people are rows of the outcomes. A fault in one set is a [*SetError].
func New(sets []Set, outcomes []Outcome) (*Data, error) {
	rows, err := countRows(outcomes)
	if err != nil {
		return nil, err
	}
	data := &Data{sets: sets, outcomes: outcomes, pairs: true}
	owner := make([]int, rows)
	for i, set := range sets {
		if cause := claim(set, i, owner); cause != "" {
			return nil, &SetError{Set: i, Cause: cause}
		}
		data.pairs = data.pairs && len(set.Treated)+len(set.Controls) == 2
	}
	return data, checkValues(outcomes, func(row int) bool { return owner[row] != 0 })
}

// FromDifferences returns the data of pairs, given as one treated-minus-control difference in each row.
func FromDifferences(outcomes []Outcome) (*Data, error) {
	count, err := countRows(outcomes)
	if err != nil {
		return nil, err
	}
	rows, sets := make([]int, count), make([]Set, count)
	for i := range rows {
		rows[i] = i
		sets[i].Treated = rows[i : i+1 : i+1]
	}
	data := &Data{sets: sets, outcomes: outcomes, pairs: true, differences: true}
	return data, checkValues(outcomes, func(int) bool { return true })
}

func countRows(outcomes []Outcome) (int, error) {
	if len(outcomes) == 0 {
		return 0, errors.New("there is no outcome")
	}
	first := outcomes[0]
	for _, o := range outcomes {
		if len(o.Values) != len(first.Values) {
			return 0, fmt.Errorf("outcome %q has %d values, but %q has %d", o.Name, len(o.Values), first.Name, len(first.Values))
		}
	}
	return len(first.Values), nil
}

// claim marks the rows of set i in owner, from 1, and returns what is wrong with the set, if anything.
func claim(set Set, i int, owner []int) string {
	switch {
	case len(set.Treated) == 0:
		return "has no treated person"
	case len(set.Controls) == 0:
		return "has no control"
	case len(set.Treated) > 1 && len(set.Controls) > 1:
		return "has several treated people and several controls"
	}
	for _, rows := range [2][]int{set.Treated, set.Controls} {
		for _, row := range rows {
			if row < 0 || row >= len(owner) {
				return fmt.Sprintf("lists row %d, but there are %d rows", row+1, len(owner))
			}
			if owner[row] != 0 {
				return fmt.Sprintf("lists row %d, which is already in set %d", row+1, owner[row])
			}
			owner[row] = i + 1
		}
	}
	return ""
}

func checkValues(outcomes []Outcome, used func(row int) bool) error {
	for _, o := range outcomes {
		for row, v := range o.Values {
			if math.Abs(v) > Largest && used(row) {
				return fmt.Errorf("outcome %q is %g in row %d; values must lie within ±%g", o.Name, v, row+1, Largest)
			}
		}
	}
	return nil
}

// NumSets returns the number of sets, whatever their gaps.
func (d *Data) NumSets() int { return len(d.sets) }

// NumOutcomes returns the number of outcomes.
func (d *Data) NumOutcomes() int { return len(d.outcomes) }

// Sets returns the sets, which the caller must not change. A set made by [FromDifferences] lists its row as treated,
// and no control.
func (d *Data) Sets() []Set { return d.sets }

// Outcomes returns the outcomes, which the caller must not change.
func (d *Data) Outcomes() []Outcome { return d.outcomes }

// IsPairs reports whether every set is a pair.
func (d *Data) IsPairs() bool { return d.pairs }

// Subset returns the data of the listed sets. A subset of larger sets is never [Data.IsPairs].
func (d *Data) Subset(sets []int) *Data {
	subset := *d
	subset.sets = pick(d.sets, sets)
	return &subset
}

// Select returns the data of the listed outcomes.
func (d *Data) Select(outcomes []int) *Data {
	selected := *d
	selected.outcomes = pick(d.outcomes, outcomes)
	return &selected
}

func pick[T any](from []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = from[index]
	}
	return picked
}
