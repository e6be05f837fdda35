package figures

import "gonum.org/v1/plot/vg"

func polygon(corners ...vg.Point) vg.Path {
	path := make(vg.Path, 0, len(corners)+1)
	path.Move(corners[0])
	for _, corner := range corners[1:] {
		path.Line(corner)
	}
	path.Close()
	return path
}

func point(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

// rectangle returns the rectangle with these opposite corners.
func rectangle(x0, y0, x1, y1 vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: point(min(x0, x1), min(y0, y1)), Max: point(max(x0, x1), max(y0, y1))}
}

func grown(r vg.Rectangle, by vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: r.Min.Sub(point(by, by)), Max: r.Max.Add(point(by, by))}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func within(inner, outer vg.Rectangle) bool {
	return inner.Min.X >= outer.Min.X && inner.Max.X <= outer.Max.X && inner.Min.Y >= outer.Min.Y && inner.Max.Y <= outer.Max.Y
}

func clamp(value, low, high vg.Length) vg.Length { return max(low, min(high, value)) }

func divideUp(a, b int) int { return (a + b - 1) / b }

func near(a, b vg.Point, distance vg.Length) bool {
	return max(snap(a.X-b.X), snap(b.X-a.X), snap(a.Y-b.Y), snap(b.Y-a.Y)) < distance
}

func midpoint(a, b vg.Point) vg.Point { return a.Add(b).Scale(0.5) }

func contains(r vg.Rectangle, p vg.Point) bool { return within(vg.Rectangle{Min: p, Max: p}, r) }

// turn is positive if the way from a through b to c turns one way, and negative if the other.
// It works in whole hundredths, so that every processor agrees.
func turn(a, b, c vg.Point) int64 {
	whole := func(length vg.Length) int64 { return int64(hundredths(length)) }
	return whole(b.X-a.X)*whole(c.Y-a.Y) - whole(b.Y-a.Y)*whole(c.X-a.X)
}

// cross reports whether the segment from a to b crosses that from c to d.
func cross(a, b, c, d vg.Point) bool {
	opposite := func(s, t int64) bool { return s < 0 && t > 0 || s > 0 && t < 0 }
	return opposite(turn(a, b, c), turn(a, b, d)) && opposite(turn(c, d, a), turn(c, d, b))
}

// passesThrough reports whether the segment from a to b enters the rectangle.
func passesThrough(a, b vg.Point, r vg.Rectangle) bool {
	return contains(r, a) || contains(r, b) ||
		cross(a, b, r.Min, r.Max) || cross(a, b, point(r.Min.X, r.Max.Y), point(r.Max.X, r.Min.Y))
}
