package figures

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"slices"

	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 300

func (d *drawing) png() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(d.width, d.height), vgimg.UseDPI(dotsPerInch))
	if err := d.paint(canvas); err != nil {
		return nil, err
	}
	var b bytes.Buffer
	if err := png.Encode(&b, canvas.Image()); err != nil {
		return nil, err
	}
	const headerEnd = 8 + 25 // the signature and the IHDR chunk
	return slices.Insert(b.Bytes(), headerEnd, resolutionChunk()...), nil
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
