package manifest

import "errors"

// Parse reads the manifest text of the file called name. Its error is a [problem.List] of every fault found.
// Title is left empty when none is given, since only the caller knows the folder's name.
func Parse(name string, text []byte, kinds []Kind) (*Manifest, error) {
	return nil, errors.New("manifest: the decoder is not written yet")
}
