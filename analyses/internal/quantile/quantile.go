// Package quantile computes R's default sample quantile.
package quantile

// Type7 returns the p quantile of n values, of which sorted gives the i-th smallest, from 0. It interpolates between
// neighbours (Hyndman and Fan 1996, type 7).
func Type7(n int, p float64, sorted func(i int) float64) float64 {
	position := float64(p * float64(n-1))
	i := int(position)
	below, share := sorted(i), position-float64(i)
	if share == 0 {
		return below
	}
	above := sorted(i + 1)
	if above == below {
		return below
	}
	return float64((1-share)*below) + float64(share*above)
}
