// Package latex writes a document for plain pdflatex.
package latex

import (
	"errors"

	"crossreport/internal/document"
)

// Render returns report.tex, and each table as tables/ID.tex. The figures are read from Figure.Path("pdf").
// The warnings name what pdflatex cannot draw.
func Render(_ *document.Document) (files []document.File, warnings []string, err error) {
	return nil, nil, errors.New("LaTeX output is not written yet")
}
