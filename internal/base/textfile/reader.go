// Package textfile turns text as people save it into UTF-8 with "\n" line ends.
//
// A byte-order mark decides the encoding. Without one, UTF-16 is known by its zero bytes,
// then the caller's choice counts, and UTF-8 is the default. Bytes that are not UTF-8 are
// read as Windows-1252, which is a guess: the caller passes on the warning that says so.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

const (
	headSize      = 512 // what is looked at to tell the encoding
	bufferSize    = 4096
	byteOrderMark = "\ufeff"
)

// Reader decodes a stream of text. Plain UTF-8 is checked in the caller's buffer, not copied.
type Reader struct {
	source  io.Reader
	err     error  // of source, returned once pending is used up
	pending []byte // decoded text that the caller had no room for
	partial []byte // the first bytes of a character whose rest is still in source
	spare   []byte
	begun   bool // something other than a byte-order mark has been read
	afterCR bool
	lines   int
	warning string
}

// NewReader decodes source. The name of the encoding may be empty; see [Lookup].
func NewReader(source io.Reader, encodingName string) (*Reader, error) {
	chosen, err := Lookup(encodingName)
	if err != nil {
		return nil, err
	}
	head := make([]byte, headSize)
	n, err := Fill(source, head)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	source = io.MultiReader(bytes.NewReader(head[:n]), source)
	if marked, ok := markedEncoding(head[:n]); ok {
		chosen = marked
	}
	if chosen != nil {
		source = transform.NewReader(source, chosen.NewDecoder())
	}
	return &Reader{source: source}, nil
}

// Decode decodes a whole file. The warning is that of [Reader.Warning].
func Decode(data []byte, encodingName string) (text []byte, warning string, err error) {
	r, err := NewReader(bytes.NewReader(data), encodingName)
	if err != nil {
		return nil, "", err
	}
	text, err = io.ReadAll(r)
	return text, r.Warning(), err
}

// Fill reads until buffer is full or source fails. Unlike io.ReadFull it keeps a plain
// io.EOF apart from the io.ErrUnexpectedEOF of a compressed stream that was cut off.
func Fill(source io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var read int
		read, err = source.Read(buffer[n:])
		n += read
	}
	return n, err
}

// Warning names the first line, of those read so far, whose encoding had to be guessed.
// It is empty if there was no guess.
func (r *Reader) Warning() string { return r.warning }

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	for len(r.pending) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		buffer := p
		if len(p) < bufferSize {
			if r.spare == nil {
				r.spare = make([]byte, bufferSize)
			}
			buffer = r.spare
		}
		r.pending = r.decodeInto(buffer)
	}
	n := len(r.pending)
	if len(p) == 0 || &p[0] != &r.pending[0] {
		n = copy(p, r.pending)
	}
	r.pending = r.pending[n:]
	return n, nil
}

// decodeInto returns the next text, which is in buffer unless it may have outgrown it.
func (r *Reader) decodeInto(buffer []byte) []byte {
	kept := copy(buffer, r.partial)
	var n int
	n, r.err = r.source.Read(buffer[kept:])
	text := buffer[:kept+n]
	whole := len(text)
	if r.err == nil {
		whole = wholeCharacters(text)
	}
	r.partial = append(r.partial[:0], text[whole:]...)
	text = text[:whole]
	if !r.begun {
		for bytes.HasPrefix(text, []byte(byteOrderMark)) {
			text = text[len(byteOrderMark):]
		}
		r.begun = len(text) > 0
	}
	text = r.unifyLineEnds(text)
	if !utf8.Valid(text) {
		text = r.guessCodePage(text)
	}
	r.lines += bytes.Count(text, []byte{'\n'})
	return text
}

// wholeCharacters is the length of text without an unfinished character at its end.
func wholeCharacters(text []byte) int {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				return i
			}
			break
		}
	}
	return len(text)
}

// unifyLineEnds rewrites CRLF and CR as LF, in place.
func (r *Reader) unifyLineEnds(text []byte) []byte {
	if len(text) == 0 {
		return text
	}
	rest := text
	if r.afterCR && text[0] == '\n' {
		rest = text[1:]
	} else if bytes.IndexByte(text, '\r') < 0 {
		r.afterCR = false
		return text
	}
	r.afterCR = text[len(text)-1] == '\r'
	out := text[:0]
	for {
		line, after, found := bytes.Cut(rest, []byte{'\r'})
		out = append(out, line...)
		if !found {
			return out
		}
		rest = bytes.TrimPrefix(after, []byte{'\n'})
		out = append(out, '\n')
	}
}

// guessCodePage reads each byte that is not UTF-8 as Windows-1252.
func (r *Reader) guessCodePage(text []byte) []byte {
	out := make([]byte, 0, len(text)+len(text)/8)
	for len(text) > 0 {
		char, size := utf8.DecodeRune(text)
		if char == utf8.RuneError && size == 1 {
			char = charmap.Windows1252.DecodeByte(text[0])
			if r.warning == "" {
				r.warning = fmt.Sprintf("line %d: the text is not UTF-8 and was read as Windows-1252 (byte %#x as %q); "+
					"if that is wrong, name its encoding with --encoding", r.lines+1+bytes.Count(out, []byte{'\n'}), text[0], char)
			}
		}
		out = utf8.AppendRune(out, char)
		text = text[size:]
	}
	return out
}
