package figures

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Curves draws panels of curves on shared axes, under one legend. With more than five series, dashes repeat, so each
// curve also carries a few markers. A page holds 48 panels.
func Curves(lines Lines) *Figure { return &Figure{compose: lines.compose} }

func (l Lines) compose() *sheet {
	var xs, ys extent
	var names []string
	looks := make(map[string]look)
	points := 0
	for _, panel := range l.Panels {
		for _, series := range panel.Series {
			if _, known := looks[series.Label]; !known {
				looks[series.Label], names = look(len(names)), append(names, series.Label)
			}
			points += series.measure(&xs, &ys)
		}
	}
	if points == 0 {
		return emptySheet()
	}
	g := grid{x: l.X, y: l.Y, xScale: l.X.scale(xs), columns: columnsFor(len(l.Panels)), sharedY: true, aspect: 0.85}
	s := newSheet(fullWidth)
	if g.columns <= 2 {
		g.aspect = 0.65
	}
	if len(l.Panels) == 1 && len(names) <= 6 {
		s = newSheet(5.25 * vg.Inch)
	}
	pen := curvePen{everyPoint: l.Markers, somePoints: len(names) > len(dashes), radius: markerSize}
	if g.columns > 2 {
		pen.radius = 1.9
	}
	s.legend(pen.keys(names), lineSample)
	yScale := l.Y.scale(ys)
	for _, panel := range l.Panels {
		g.panels = append(g.panels, gridPanel{panel.Title, yScale, func(f *frame) {
			var xs, ys extent
			points := 0
			for _, series := range panel.Series {
				points += series.measure(&xs, &ys)
				pen.draw(f, series, looks[series.Label])
			}
			if points == 0 {
				f.sayNoData(f.Center(), f.Size().X)
			}
		}})
	}
	g.draw(s)
	return s
}

func (s Series) length() int { return min(len(s.X), len(s.Y)) }

func (s Series) has(i int) bool { return !math.IsNaN(s.X[i]) && !math.IsNaN(s.Y[i]) }

func (s Series) hasBar(i int) bool {
	return i < min(len(s.Low), len(s.High)) && s.Low[i] < s.High[i]
}

// measure adds the series to the extents, and returns its number of points.
func (s Series) measure(xs, ys *extent) int {
	points := 0
	for i := range s.length() {
		if !s.has(i) {
			continue
		}
		points++
		xs.add(s.X[i])
		ys.add(s.Y[i])
		if s.hasBar(i) {
			ys.add(s.Low[i], s.High[i])
		}
	}
	return points
}

// A curvePen says which points of a curve get markers.
type curvePen struct {
	everyPoint, somePoints bool
	radius                 vg.Length
}

func (p curvePen) keys(names []string) []key {
	var keys []key
	for i, name := range names {
		if name == "" {
			continue
		}
		keys = append(keys, key{name, func(s *sheet, from, to vg.Point) {
			s.StrokeLines(look(i).line(), []vg.Point{from, to})
			if p.everyPoint || p.somePoints {
				s.DrawGlyphNoClip(look(i).marker(p.radius), midpoint(from, to))
			}
		}})
	}
	return keys
}

func (p curvePen) draw(f *frame, s Series, l look) {
	stretches := s.stretches(f)
	for _, stretch := range stretches {
		f.StrokeLines(l.line(), f.ClipLinesXY(stretch)...)
	}
	alone := func(at vg.Point) bool {
		return slices.ContainsFunc(stretches, func(stretch []vg.Point) bool { return len(stretch) == 1 && stretch[0] == at })
	}
	// Series start their occasional markers at different points, so that these do not pile up.
	every := max(1, s.length()/5)
	lastArrow := point(-100, -100)
	for i := range s.length() {
		if !s.has(i) {
			continue
		}
		at, beyond := f.pinned(s.X[i], s.Y[i])
		if s.hasBar(i) && beyond.X == 0 {
			lane{frame: f, centre: at.X, upright: true}.whisker(l, 0.6, s.Low[i], s.High[i], 1.8)
		}
		switch {
		case beyond != (vg.Point{}):
			if !near(at, lastArrow, 40) || p.everyPoint && !near(at, lastArrow, 5) {
				f.arrowhead(l.color(), at, beyond)
				lastArrow = at
			}
		case p.everyPoint || p.somePoints && (i+int(l))%every == 0 || alone(at):
			f.DrawGlyphNoClip(l.marker(p.radius), at)
		}
	}
}

// stretches returns the unbroken parts of the curve. A point with no finite place, such as 0 on a log axis,
// breaks it too, since no line to that point would be true.
func (s Series) stretches(f *frame) [][]vg.Point {
	var stretches [][]vg.Point
	broken := true
	for i := range s.length() {
		if !finite(f.x.share(s.X[i])) || !finite(f.y.share(s.Y[i])) {
			broken = true
			continue
		}
		if broken {
			stretches, broken = append(stretches, nil), false
		}
		last := &stretches[len(stretches)-1]
		// The rasteriser draws spikes at segments of no length.
		if at := point(f.x.at(s.X[i]), f.y.at(s.Y[i])); len(*last) == 0 || !near(at, (*last)[len(*last)-1], 0.1) {
			*last = append(*last, at)
		}
	}
	return stretches
}
