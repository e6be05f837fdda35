package simulation

import (
	"context"

	"crossreport/analyses/matched"
	"crossreport/analyses/multitest"
	"crossreport/analyses/sensitivity"
)

// A replicator runs replicates of one scenario. It holds all the space that they need.
type replicator struct {
	*scenario
	random   stream
	drawer   drawer
	ranker   ranker
	cuts     []cut
	deciders []*multitest.Decider
	// data views the drawer's values as an outcome, for scorer to treat as it treats real data.
	data   *matched.Data
	scorer *sensitivity.Scorer
}

// A cut holds the tests of one replicate on the two parts of a split. The pairs are exchangeable, so the first part is
// simply the first pairs.
type cut struct {
	shape
	evidence multitest.Evidence
	split    matched.Split
	scorers  [2]*signScorer
	signs    [2][]uint64
	// pending marks the outcomes whose second part is yet to be flipped.
	pending []bool
}

func newReplicator(s *scenario) (*replicator, error) {
	r := &replicator{scenario: s, drawer: newDrawer(&s.population), ranker: newRanker(s.Pairs), cuts: make([]cut, len(s.shapes))}
	r.scorer = sensitivity.NewScorer(s.statistics, s.Rules)
	var err error
	if r.data, err = matched.FromDifferences([]matched.Outcome{{Values: r.drawer.values}}); err != nil {
		return nil, err
	}
	scorers := make(map[int]*signScorer)
	for i, shape := range s.shapes {
		r.cuts[i] = r.newCut(shape, scorers)
		if c := &r.cuts[i]; shape.lazy {
			c.evidence.Complete = func(outcome int) { r.complete(c, outcome) }
		}
	}
	r.deciders, err = s.newDeciders()
	return r, err
}

func (r *replicator) newCut(shape shape, scorers map[int]*signScorer) cut {
	c := cut{shape: shape, split: make(matched.Split, r.Pairs), pending: make([]bool, r.Hypotheses)}
	for pair := range shape.first {
		c.split[pair] = true
	}
	tests := r.Hypotheses * len(r.statistics)
	c.evidence = multitest.Evidence{First: make([]sensitivity.Test, tests), Second: make([]sensitivity.Test, tests)}
	for part, n := range [2]int{shape.first, r.Pairs - shape.first} {
		if n > 0 && r.ranksOnly {
			if scorers[n] == nil {
				scorers[n] = newSignScorer(n, r.statistics, r.Rules.Scores)
			}
			c.scorers[part], c.signs[part] = scorers[n], make([]uint64, wordsFor(n))
		}
	}
	return c
}

// run returns the count of each event in one block.
func (r *replicator) run(ctx context.Context, block int) ([]int, error) {
	r.random = newStream(r.streamKey(block))
	counts := make([]int, r.countsPerBlock())
	for range r.replicatesIn(block) {
		if err := r.generate(ctx); err != nil {
			return nil, err
		}
		r.count(counts)
	}
	return counts, nil
}

// generate fills the cuts with the tests of a new replicate.
func (r *replicator) generate(ctx context.Context) error {
	r.drawer.startReplicate(&r.random)
	for outcome := range r.Hypotheses {
		if !r.shortcut || r.effect(outcome) != 0 {
			r.drawer.draw(&r.random, outcome)
			if err := r.scoreDrawn(outcome); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	for i := 0; r.shortcut && i < len(r.cuts); i++ {
		r.flipNulls(ctx, &r.cuts[i])
	}
	return ctx.Err()
}

func (r *replicator) tests(c *cut, outcome int) (first, second []sensitivity.Test) {
	start := outcome * len(r.statistics)
	return c.evidence.First[start:], c.evidence.Second[start:]
}

// scoreDrawn scores the drawer's values on every cut. Untied ranks need only their signs.
func (r *replicator) scoreDrawn(outcome int) error {
	untied := r.ranksOnly && r.ranker.sort(r.drawer.values)
	if !untied {
		if err := r.scorer.Load(r.data, 0); err != nil {
			return err
		}
	}
	for i := range r.cuts {
		c := &r.cuts[i]
		first, second := r.tests(c, outcome)
		switch whole := c.first == r.Pairs; {
		case untied:
			r.ranker.split(c.first, c.signs[0], c.signs[1])
			c.scorers[0].score(c.signs[0], first)
			if !whole {
				c.scorers[1].score(c.signs[1], second)
			}
		case whole:
			r.scorer.Score(first)
		default:
			r.scorer.ScoreSplit(c.split, first, second)
		}
	}
	return nil
}

// flipNulls is the shortcut. The signs of an independent null outcome are coin flips, independent of the ranks, so its
// rank statistics need nothing drawn or sorted. Each cut has flips of its own: every rate concerns one method alone.
func (r *replicator) flipNulls(ctx context.Context, c *cut) {
	const betweenChecks = 64
	for outcome := range r.Hypotheses {
		if outcome%betweenChecks == 0 && ctx.Err() != nil {
			return
		}
		if r.effect(outcome) != 0 {
			continue
		}
		first, second := r.tests(c, outcome)
		r.flip(c, 0, first)
		if c.pending[outcome] = c.lazy; !c.lazy && c.scorers[1] != nil {
			r.flip(c, 1, second)
		}
	}
}

func (r *replicator) flip(c *cut, part int, tests []sensitivity.Test) {
	r.random.flip(c.signs[part], r.signs)
	c.scorers[part].score(c.signs[part], tests)
}

// complete flips an outcome's analysis sample, once a plan has reached it.
func (r *replicator) complete(c *cut, outcome int) {
	if c.pending[outcome] {
		c.pending[outcome] = false
		_, second := r.tests(c, outcome)
		r.flip(c, 1, second)
	}
}

// count adds the events of the replicate to counts, which go by Γ, then arm, then event.
func (r *replicator) count(counts []int) {
	events := len(r.events)
	for arm, decider := range r.deciders {
		decider.Load(r.cuts[r.shapeOf[arm]].evidence)
		for g, gamma := range r.Gammas {
			r.record(decider.Rejected(gamma), counts[(g*len(r.deciders)+arm)*events:][:events])
		}
	}
}

// record counts the events of scenario.events, given the rejected outcomes in rising order.
func (r *replicator) record(rejected, counts []int) {
	var found, event int
	for _, outcome := range rejected {
		if r.effect(outcome) != 0 {
			for r.affected[event] != outcome {
				event++
			}
			counts[event]++
			found++
		}
	}
	if found > 0 && found == len(r.affected) {
		counts[found]++
	}
	if found < len(rejected) {
		counts[len(counts)-1]++
	}
}
