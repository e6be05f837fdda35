package templates

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A fence parses a comment or an equation of several lines as a block, so that a line within it which begins with
// "-" or "#" starts no list or heading.
type fence struct{ opening, closing string }

// A fenced block is what a fence encloses.
type fenced struct {
	ast.BaseBlock
	opening string
	offset  int
	text    []byte
	closed  bool
}

func (*fenced) Kind() ast.NodeKind              { return fencedNode }
func (*fenced) IsRaw() bool                     { return true }
func (f *fenced) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

func (f fence) Trigger() []byte                           { return []byte{f.opening[0]} }
func (fence) CanInterruptParagraph() bool                 { return true }
func (fence) CanAcceptIndentedLine() bool                 { return false }
func (fence) Close(ast.Node, text.Reader, parser.Context) {}

func (f fence) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	rest, opens := bytes.CutPrefix(util.TrimLeftSpace(line), []byte(f.opening))
	if !opens {
		return nil, parser.NoChildren
	}
	_, after, closed := bytes.Cut(rest, []byte(f.closing))
	// The inline parser takes what ends on the same line, but for a lone comment, which must not start a paragraph.
	if closed && (f.opening == "$$" || !util.IsBlank(after) || ast.IsParagraph(pc.LastOpenedBlock().Node)) {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return &fenced{opening: f.opening, offset: segment.Start, text: bytes.Clone(rest), closed: closed}, parser.NoChildren
}

func (f fence) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	block := node.(*fenced)
	line, _ := reader.PeekLine()
	if block.closed || f.opening == "$$" && util.IsBlank(line) {
		return parser.Close
	}
	before, _, closed := bytes.Cut(line, []byte(f.closing))
	block.text, block.closed = append(block.text, before...), closed
	if closed {
		reader.Advance(len(before) + len(f.closing))
		return parser.Close
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}
