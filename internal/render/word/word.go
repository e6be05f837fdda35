// Package word writes a document as Office Open XML.
package word

import (
	"errors"

	"crossreport/internal/document"
)

// Render returns the bytes of report.docx.
func Render(_ *document.Document) (docx []byte, warnings []string, err error) {
	return nil, nil, errors.New("the Word output is not written yet")
}
