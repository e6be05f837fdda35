package pdf

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"crossreport/internal/problem"
)

var (
	rerun       = regexp.MustCompile(`Rerun to get|Rerun LaTeX`)
	missingFile = regexp.MustCompile("File `([^']+\\.(?:sty|cls|def))' not found|Font [^ ]*=([^ ]+) .*not loadable")
	placedError = regexp.MustCompile(`(?m)^(?:\./)?([^\s:]+\.tex):(\d+): +(.+)$`)
	bareError   = regexp.MustCompile(`(?m)^(?:!|\S+:\d+:) ?(.+)$`)
	sourceLine  = regexp.MustCompile(`(?m)^l\.\d+ (.*\S.*)$`)
)

func asksForRerun(log string) bool { return rerun.MatchString(log) }

// explain picks the first error out of a log that runs to hundreds of lines.
func explain(engine, log string, failure error) error {
	if match := missingFile.FindStringSubmatch(log); match != nil {
		return problem.New(problem.Place{}, fmt.Sprintf("%s lacks the file %s", engine, match[1]+match[2]),
			"install the LaTeX package that holds it (on Debian or Ubuntu: apt-get install texlive-latex-recommended lmodern)")
	}
	place, cause := problem.Place{File: job + ".tex"}, failure.Error()
	if match := bareError.FindStringSubmatch(log); match != nil {
		cause = match[1]
	} else if said := strings.TrimSpace(log); said != "" {
		cause += ": " + said[strings.LastIndexByte(said, '\n')+1:]
	}
	if match := placedError.FindStringSubmatch(log); match != nil {
		place.File = match[1]
		place.Line, _ = strconv.Atoi(match[2])
	}
	cause = engine + " stopped: " + strings.TrimSuffix(cause, ".")
	if match := sourceLine.FindStringSubmatch(log); match != nil {
		cause += ", at " + strings.TrimSpace(match[1])
	}
	return problem.New(place, cause, "build with --format tex, and run "+engine+" on report.tex to see the whole log")
}
