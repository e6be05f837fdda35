// Package dataset reads a data file of any supported format into one typed table in memory.
//
// The format is told by the content. Every error is a [problem.Problem] or a [problem.List] that names the place and,
// where the file is ambiguous, the manifest key that settles it. docs/data.md describes the formats and the limits.
package dataset

import (
	"bytes"
	"io"
	"os"

	"crossreport/internal/dataset/frame"
	"crossreport/internal/problem"
)

// Options settle what a file leaves open: Sheet, Object, Delimiter, Decimal, Thousands, Encoding, HeaderRow and
// Missing, each as the manifest key of that name. The zero value suits most files.
type Options = frame.Options

// Read reads a table. The name is for messages, and size is the length of the file in bytes.
// The file is streamed, and open may be called several times.
func Read(name string, open func() (io.ReadCloser, error), size int64, options Options) (*Table, error) {
	return nil, problem.New(problem.Place{File: name}, "no reader knows this format", "")
}

// ReadFile reads the table in a file.
func ReadFile(path string, options Options) (*Table, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, problem.New(problem.Place{}, err.Error(), "check the name of the data file")
	}
	if !info.Mode().IsRegular() {
		return nil, problem.New(problem.Place{File: path}, "this is not a regular file", "name a data file")
	}
	return Read(path, func() (io.ReadCloser, error) { return os.Open(path) }, info.Size(), options)
}

// ReadBytes reads the table in a file's content.
func ReadBytes(name string, content []byte, options Options) (*Table, error) {
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
	return Read(name, open, int64(len(content)), options)
}
