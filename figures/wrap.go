package figures

import (
	"sort"
	"strings"

	"gonum.org/v1/plot/vg"
)

// fitting returns how many of the characters, from the start, fit the width.
func (s textStyle) fitting(characters []rune, width vg.Length) int {
	return sort.Search(len(characters), func(n int) bool { return s.width(string(characters[:n+1])) > width })
}

// shorten cuts from the middle of a text that is too wide, since names often differ only at their ends.
func (s textStyle) shorten(text string, width vg.Length) string {
	if s.width(text) <= width {
		return text
	}
	characters := []rune(text)
	keeping := func(n int) string {
		tail := n / 3
		return strings.TrimSpace(string(characters[:n-tail])) + "…" + strings.TrimSpace(string(characters[len(characters)-tail:]))
	}
	return keeping(sort.Search(len(characters), func(n int) bool { return s.width(keeping(n+1)) > width }))
}

// wrap tidies a text and breaks it into at most so many lines, shortening the last if it must.
// An empty text has no lines.
func (s textStyle) wrap(text string, width vg.Length, most int) []string {
	var lines []string
	rest := tidy(text)
	for len(lines) < most-1 && s.width(rest) > width {
		characters := []rune(rest)
		end := lineEnd(characters, max(1, s.fitting(characters, width)))
		lines = append(lines, strings.TrimSpace(string(characters[:end])))
		rest = strings.TrimSpace(string(characters[end:]))
	}
	if rest != "" {
		lines = append(lines, s.shorten(rest, width))
	}
	return lines
}

// lineEnd returns where to break a line that has room for so many characters: at a space, else after punctuation,
// else anywhere.
func lineEnd(characters []rune, room int) int {
	const relations = "=<>≤≥" // "Γ = 2" stays on one line
	for i := min(room, len(characters)-2); i > room/4; i-- {
		if characters[i] == ' ' && !strings.ContainsRune(relations, characters[i-1]) && !strings.ContainsRune(relations, characters[i+1]) {
			return i
		}
	}
	for i := room; i > room/3; i-- {
		if strings.ContainsRune(" -–_/,.", characters[i-1]) {
			return i
		}
	}
	return room
}

func (s textStyle) widest(lines []string) vg.Length {
	var widest vg.Length
	for _, line := range lines {
		widest = max(widest, s.width(line))
	}
	return widest
}

// height is the room that so many lines take.
func (s textStyle) height(lines int) vg.Length { return vg.Length(lines) * s.leading() }
