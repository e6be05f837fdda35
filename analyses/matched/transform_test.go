package matched_test

import (
	"math"
	"testing"

	"crossreport/analyses/matched"
)

// The expected values are from R 4.2 on Linux. Several are not the nearest double.
func TestLog10HasTheBitsOfR(t *testing.T) {
	for _, c := range [][2]float64{
		{1000, 3},
		{1e-05, -5},
		{0.23, -0.63827216398240705},
		{1.13, 0.053078443483419682},
		{3, 0.47712125471966244},
		{7, 0.84509804001425681},
		{11, 1.0413926851582249},
		{0.7, -0.15490195998574319},
		{4.94065645841247e-324, -323.30621534311581},
		{1e+22, 22},
		{17, 1.2304489213782739},
		{19, 1.2787536009528289},
		{0.3, -0.52287874528033762},
		{0.6, -0.22184874961635637},
		{13, 1.1139433523068367},
		{1, 0}, {0, math.Inf(-1)}, {math.Inf(1), math.Inf(1)},
	} {
		if got := matched.Log10(c[0]); got != c[1] {
			t.Errorf("Log10(%v) = %v, want %v", c[0], got, c[1])
		}
	}
}
