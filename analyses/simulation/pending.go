package simulation

import (
	"context"
	"errors"
)

var errPending = errors.New("not yet implemented")

// Run returns the rates by situation, Γ, test, method and event.
func Run(ctx context.Context, design Design, options Options) ([]Rate, error) { return nil, errPending }

// Fill puts one share of the blocks into the store: that of shard, from 1, among shards.
func Fill(ctx context.Context, design Design, options Options, shard, shards int) error {
	return errPending
}

// Work checks the design, and returns its size.
func (d Design) Work() (Work, error) { return Work{}, errPending }

// Check returns what is wrong with the situation, if anything.
func (s Situation) Check() error { return errPending }
