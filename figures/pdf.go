package figures

import (
	"bytes"

	"gonum.org/v1/plot/vg/vgpdf"
)

func (d *drawing) pdf() ([]byte, error) {
	canvas := vgpdf.New(d.width, d.height)
	if err := d.paint(canvas); err != nil {
		return nil, err
	}
	var b bytes.Buffer
	if _, err := canvas.WriteTo(&b); err != nil {
		return nil, err
	}
	file := b.Bytes()
	blankEntry(file, "/CreationDate (")
	blankEntry(file, "/ModDate (")
	return file, nil
}

// blankEntry overwrites an entry of the closing information dictionary with spaces, so that no offset moves.
// The canvas writes the time of day there, and could be stopped only by a setting that the whole program shares.
func blankEntry(file []byte, opening string) {
	start := bytes.LastIndex(file, []byte(opening))
	if start < 0 {
		return
	}
	length := bytes.IndexByte(file[start:], ')') + 1
	copy(file[start:], bytes.Repeat([]byte{' '}, length))
}
