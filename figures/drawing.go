package figures

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// A drawing is a finished layout, from which every format is written. As in SVG, y grows downwards.
type drawing struct {
	width, height vg.Length
	shapes        []shape
	labels        []label
}

// A shape is a path of straight lines, stroked or filled, or a set of equal dots.
type shape struct {
	pen
	path    vg.Path
	centres []vg.Point
}

// A pen strokes if it has a width, makes dots if it has a radius, and fills otherwise.
type pen struct {
	color         color.RGBA
	width, radius vg.Length
	dashes        []vg.Length
}

func (p pen) equal(q pen) bool {
	return p.color == q.color && p.width == q.width && p.radius == q.radius && slices.Equal(p.dashes, q.dashes)
}

// hundredths rounds a length to hundredths of a point, which hides the last bits in which processors differ.
// Layouts are full of exact halves, so it rounds up from just short of a half.
func hundredths(length vg.Length) int { return int(math.Floor(float64(length)*100 + 0.5001357)) }

func snap(length vg.Length) vg.Length { return vg.Length(hundredths(length)) / 100 }

// shapesOf reads a recording, and joins neighbouring strokes or dots of the same pen into one shape.
func shapesOf(record *recorder.Canvas) []shape {
	var shapes []shape
	var state pen
	extend := func(p pen) *shape {
		if n := len(shapes); n == 0 || !shapes[n-1].equal(p) {
			shapes = append(shapes, shape{pen: p})
		}
		return &shapes[len(shapes)-1]
	}
	for _, action := range record.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			state.color = color.RGBAModel.Convert(a.Color).(color.RGBA)
		case *recorder.SetLineWidth:
			state.width = snap(a.Width)
		case *recorder.SetLineDash:
			state.dashes = a.Dashes
		case *recorder.Stroke:
			s := extend(state)
			s.path = append(s.path, a.Path...)
		case *recorder.Fill:
			if len(a.Path) > 1 && a.Path[1].Type == vg.ArcComp {
				s := extend(pen{color: state.color, radius: snap(a.Path[1].Radius)})
				s.centres = append(s.centres, a.Path[1].Pos)
			} else {
				shapes = append(shapes, shape{pen: pen{color: state.color}, path: a.Path})
			}
		}
	}
	for i := range shapes {
		shapes[i].centres = distinctCentres(shapes[i].centres)
	}
	return shapes
}

// distinctCentres rounds the centres to tenths of a point, sorts them and drops repeats.
func distinctCentres(centres []vg.Point) []vg.Point {
	for i, centre := range centres {
		centres[i] = point(vg.Length(hundredths(centre.X/10))/10, vg.Length(hundredths(centre.Y/10))/10)
	}
	slices.SortFunc(centres, func(a, b vg.Point) int {
		if a.Y != b.Y {
			return hundredths(a.Y) - hundredths(b.Y)
		}
		return hundredths(a.X) - hundredths(b.X)
	})
	return slices.Compact(centres)
}

// circles draws the dots with Bézier curves, which unlike arcs take no sine or cosine.
func (s shape) circles() vg.Path {
	r, k := s.radius, 0.5523*s.radius
	path := make(vg.Path, 0, 5*len(s.centres))
	for _, c := range s.centres {
		path.Move(point(c.X+r, c.Y))
		path.CubeTo(point(c.X+r, c.Y+k), point(c.X+k, c.Y+r), point(c.X, c.Y+r))
		path.CubeTo(point(c.X-k, c.Y+r), point(c.X-r, c.Y+k), point(c.X-r, c.Y))
		path.CubeTo(point(c.X-r, c.Y-k), point(c.X-k, c.Y-r), point(c.X, c.Y-r))
		path.CubeTo(point(c.X+k, c.Y-r), point(c.X+r, c.Y-k), point(c.X+r, c.Y))
	}
	return path
}

// paint draws on one of gonum's canvases.
func (d *drawing) paint(c vg.Canvas) error {
	for _, s := range d.shapes {
		c.SetColor(s.color)
		switch {
		case s.width > 0:
			c.SetLineWidth(s.width)
			c.SetLineDash(s.dashes, 0)
			c.Stroke(d.upwards(s.path))
		case s.radius > 0:
			c.Fill(d.upwards(s.circles()))
		default:
			c.Fill(d.upwards(s.path))
		}
	}
	var buffer sfnt.Buffer
	for _, l := range d.labels {
		outline, err := l.outline(&buffer)
		if err != nil {
			return fmt.Errorf("drawing the label %q: %w", l.text, err)
		}
		c.SetColor(l.style.color)
		c.Fill(d.upwards(outline))
	}
	return nil
}

// upwards returns a rounded copy of the path in which y grows upwards.
func (d *drawing) upwards(path vg.Path) vg.Path {
	flip := func(p vg.Point) vg.Point { return point(snap(p.X), snap(d.height-p.Y)) }
	flipped := slices.Clone(path)
	for i, part := range path {
		flipped[i].Pos, flipped[i].Control = flip(part.Pos), slices.Clone(part.Control)
		for j, control := range part.Control {
			flipped[i].Control[j] = flip(control)
		}
	}
	return flipped
}
