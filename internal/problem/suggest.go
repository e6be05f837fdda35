package problem

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

const (
	mostListed  = 20
	longestTypo = 100
)

// Suggest returns the remedy for a word that is none of the choices: the nearest one, or else the list.
func Suggest(word string, choices []string) string {
	if nearest, ok := Nearest(word, choices); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	switch {
	case len(choices) == 0:
		return "there is none to choose from"
	case len(choices) > mostListed:
		return fmt.Sprintf("use one of: %s, … (%d in all)", strings.Join(choices[:mostListed], ", "), len(choices))
	}
	return "use one of: " + strings.Join(choices, ", ")
}

// Nearest returns the choice that word is most likely a slip for, if there is one.
func Nearest(word string, choices []string) (string, bool) {
	length := utf8.RuneCountInString(word)
	if length > longestTypo {
		return "", false
	}
	best, bestDistance := "", min(length, length/3+2)
	for _, choice := range choices {
		if len(choice) > 4*longestTypo {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(choice)); d < bestDistance {
			best, bestDistance = choice, d
		}
	}
	return best, best != ""
}
