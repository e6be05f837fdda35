package score

import "context"

// Exact returns Pr(T ≥ t) for each tail of the loaded pairs, when each non-zero pair favours that tail with probability Γ/(1+Γ).
// The statistic is Wilcoxon's or the sign statistic, whose doubled scores are integers.
func (s *Scorer) Exact(ctx context.Context, statistic Statistic, gamma float64) (greater, less float64) {
	pairs, all := s.pairs, s.whole()
	zeros := all.zeros()
	scores, unit := make([]int, 0, len(pairs)-zeros), 0
	for _, rank := range all.doubledRanks(nil)[zeros:] {
		q := int(rank)
		if statistic.Family == Signs {
			q = 1
		}
		scores, unit = append(scores, q), gcd(unit, q)
	}
	var bySign [2]int
	for i := range scores {
		scores[i] /= unit
		bySign[pairs[zeros+i].negative] += scores[i]
	}
	// T ≥ t just when the scores against the tail sum to no more than they did.
	against := convolve(ctx, scores, 1/(1+gamma), min(bySign[0], bySign[1]), max(bySign[0], bySign[1]))
	return against.atMost(bySign[1]), against.atMost(bySign[0])
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// The masses are held multiplied by magnified, so that those dropped as negligible are beneath any double, and those
// kept are never subnormal, which is slow.
const (
	magnified  = 0x1p200
	negligible = 0x1p-900
)

// A lowerTail is the part of a distribution on the integers that two tail probabilities need.
type lowerTail struct {
	// mass is known on [low, high]; settled is the mass of the sums that were sure to stay in both tails.
	mass      []float64
	low, high int
	settled   float64
}

// convolve adds each score with the given chance, for the probabilities of a sum of at most smaller and at most larger.
func convolve(ctx context.Context, scores []int, chance float64, smaller, larger int) lowerTail {
	d := lowerTail{mass: make([]float64, larger+1)}
	d.mass[0] = magnified
	remaining := smaller + larger
	for _, q := range scores {
		if ctx.Err() != nil || d.low > d.high {
			break
		}
		d.high = min(d.high+q, larger)
		mix(d.mass[d.low:d.high+1], q, chance)
		remaining -= q
		for ; d.low <= d.high && (d.low+remaining <= smaller || d.mass[d.low] < negligible); d.low++ {
			if d.low+remaining <= smaller {
				d.settled += d.mass[d.low]
			}
		}
		for ; d.high >= d.low && d.mass[d.high] < negligible; d.high-- {
			d.mass[d.high] = 0
		}
	}
	return d
}

// mix moves the share chance of each mass up by q.
func mix(mass []float64, q int, chance float64) {
	stay := 1 - chance
	if q < len(mass) {
		to := mass[q:]
		from := mass[:len(to)]
		for i := len(to) - 1; i >= 0; i-- {
			to[i] = float64(stay*to[i]) + float64(chance*from[i])
		}
	}
	for i := range min(q, len(mass)) {
		mass[i] *= stay
	}
}

func (d lowerTail) atMost(sum int) float64 {
	p := d.settled
	for i := d.low; i <= min(sum, d.high); i++ {
		p += d.mass[i]
	}
	return min(1, p/magnified)
}
