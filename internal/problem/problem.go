// Package problem describes bad input: where it is, what is wrong, and what would mend it.
package problem

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// A Place is a file and, where it is known, a line in it.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line > 0 {
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return p.File
}

// A Problem is one fault in the user's input.
type Problem struct {
	Place  Place
	Cause  string
	Remedy string
}

// New returns a problem at place.
func New(place Place, cause, remedy string) *Problem {
	return &Problem{Place: place, Cause: cause, Remedy: remedy}
}

func (p *Problem) Error() string {
	text := p.Cause
	if p.Place.File != "" {
		text = p.Place.String() + ": " + text
	}
	if p.Remedy != "" {
		text += "\n  " + p.Remedy
	}
	return Printable(text)
}

// Printable replaces control characters, so that text from a file cannot drive the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// A List gathers problems so that all are reported at once.
type List []*Problem

// Add appends a problem.
func (l *List) Add(place Place, cause, remedy string) {
	*l = append(*l, New(place, cause, remedy))
}

// Include appends the problems that err holds. Any other error becomes a problem at place.
func (l *List) Include(place Place, err error) {
	var list List
	var one *Problem
	switch {
	case err == nil:
	case errors.As(err, &list):
		*l = append(*l, list...)
	case errors.As(err, &one):
		*l = append(*l, one)
	default:
		l.Add(place, err.Error(), "")
	}
}

// Err returns the list as an error, or nil if it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

// mostShown keeps a file that is wrong throughout from flooding the terminal.
const mostShown = 50

func (l List) Error() string {
	var lines []string
	seen := make(map[Problem]bool)
	for _, p := range l {
		if !seen[*p] && len(lines) < mostShown {
			lines = append(lines, p.Error())
		}
		seen[*p] = true
	}
	if hidden := len(seen) - len(lines); hidden > 0 {
		lines = append(lines, fmt.Sprintf("… and %d more", hidden))
	}
	return strings.Join(lines, "\n")
}
