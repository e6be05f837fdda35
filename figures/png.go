package figures

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 300

func (d *drawing) png() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(d.width, d.height), vgimg.UseDPI(dotsPerInch))
	if err := d.paint(flattening{canvas}); err != nil {
		return nil, err
	}
	var b bytes.Buffer
	if err := png.Encode(&b, canvas.Image()); err != nil {
		return nil, err
	}
	const headerEnd = 8 + 25 // the signature and the IHDR chunk
	return slices.Insert(b.Bytes(), headerEnd, resolutionChunk()...), nil
}

// flattening fills curves as short lines between rounded points. The canvas would divide them itself,
// but not alike on every processor.
type flattening struct{ vg.Canvas }

func (c flattening) Fill(path vg.Path) {
	const steps = 6
	flat := make(vg.Path, 0, steps*len(path))
	for i, part := range path {
		if part.Type != vg.CurveComp {
			flat = append(flat, part)
			continue
		}
		for step := 1; step <= steps; step++ {
			t := vg.Length(step) / steps
			u := 1 - t
			p := path[i-1].Pos.Scale(u * u * u).Add(part.Control[0].Scale(3 * u * u * t)).
				Add(part.Control[1].Scale(3 * u * t * t)).Add(part.Pos.Scale(t * t * t))
			flat.Line(point(snap(p.X), snap(p.Y)))
		}
	}
	c.Canvas.Fill(flat)
}

// resolutionChunk returns the pHYs chunk, which journals' checks read and image/png does not write.
func resolutionChunk() []byte {
	const dotsPerMetre, unitIsMetre = dotsPerInch * 10000 / 254, 1
	chunk := append(binary.BigEndian.AppendUint32(nil, 9), "pHYs"...)
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, dotsPerMetre)
	chunk = append(chunk, unitIsMetre)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
