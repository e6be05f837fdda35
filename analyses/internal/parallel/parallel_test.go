package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestEachTaskRunsOnce(t *testing.T) {
	runs := make([]int, 1000)
	err := Each(t.Context(), 0, len(runs), func() func(int) error {
		return func(task int) error { runs[task]++; return nil }
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("tasks ran from %d to %d times, with error %v", slices.Min(runs), slices.Max(runs), err)
	}
}

func TestTheEarliestFailureIsReported(t *testing.T) {
	for range 100 {
		err := Each(t.Context(), 0, 100, func() func(int) error {
			return func(task int) error {
				if task >= 7 {
					return fmt.Errorf("task %d", task)
				}
				return nil
			}
		})
		if err == nil || err.Error() != "task 7" {
			t.Fatalf("got %v, want task 7", err)
		}
	}
}

func TestCancellingStopsTheTasks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ran := 0
	err := Each(ctx, 1, 100, func() func(int) error {
		return func(int) error { ran++; cancel(); return nil }
	})
	if !errors.Is(err, context.Canceled) || ran != 1 {
		t.Errorf("%d tasks ran, with error %v", ran, err)
	}
}
