// Package part saves the result of one shard as a file, a part, and merges parts into the whole result.
package part

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/digest"
)

// A part is one JSON object with these members, in this order:
//
//	format, version   partFormat and partVersion
//	run               a run: the same in all parts that belong together
//	shard             which of them this is
//	result            the shard's Result, without its findings
//	fragments         what only the merge can finish, such as pieces that cross shards
//	findings          the shard's findings, one on each line
//	checksum          CRC-32 of the compact text of the values from run on, and of each finding
const (
	partFormat  = "rectcheck-part"
	partVersion = 1
)

// Write saves the result of a call that was given a Shard, for [Merge].
func Write(ctx context.Context, w io.Writer, r *result.Result) error {
	if r.Part.Shard.Count == 0 {
		return fault.Errorf(fault.ErrOption, "only the result of a shard can be written as a part")
	}
	identity := r.Part.Run
	identity.Program = program()
	identity.Decks = deckDigests(r)
	header := *r
	header.Inputs = slices.Clone(r.Inputs)
	for i, input := range r.Inputs {
		header.Inputs[i].SHA256 = digest.Path(input.Path)
		identity.Inputs = append(identity.Inputs, digest.File(input.File))
	}
	out := newPartWriter(w)
	out.text(fmt.Sprintf(`{"format": %q, "version": %d`, partFormat, partVersion))
	out.value(",\n\"run\": ", identity)
	out.value(",\n\"shard\": ", r.Part.Shard)
	out.value(",\n\"result\": ", &header)
	out.value(",\n\"fragments\": ", r.Part.Fragments)
	out.text(",\n\"findings\": [")
	separator := "\n"
	for f, err := range r.Findings {
		if err := cmp.Or(err, out.err, ctx.Err()); err != nil {
			return err
		}
		out.value(separator, &f)
		separator = ",\n"
	}
	out.text(fmt.Sprintf("\n],\n\"checksum\": %d}\n", out.checksum))
	return cmp.Or(out.err, out.to.Flush())
}

func deckDigests(r *result.Result) map[string]string {
	digests := map[string]string{r.Deck: ""}
	for _, rule := range r.Rules {
		digests[rule.File] = ""
	}
	for path := range digests {
		if digests[path] = digest.Path(path); digests[path] == "" {
			delete(digests, path)
		}
	}
	return digests
}

// program names this build of the library. Another one may number its tiles differently.
func program() string {
	const module = "github.com/rectcheck/rectcheck"
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&build.Main}, build.Deps...) {
			if m.Path == module {
				return m.Version
			}
		}
	}
	return ""
}

// partWriter keeps its first error.
type partWriter struct {
	to       *bufio.Writer
	options  json.Options
	checksum uint32
	err      error
}

func newPartWriter(w io.Writer) *partWriter {
	return &partWriter{to: bufio.NewWriterSize(w, 1<<16), options: json.JoinOptions(
		json.OmitZeroStructFields(true), json.FormatNilSliceAsNull(true), json.Deterministic(true),
		json.WithMarshalers(json.MarshalToFunc(marshalText)))}
}

func (w *partWriter) text(s string) {
	if w.err == nil {
		_, w.err = w.to.WriteString(s)
	}
}

func (w *partWriter) value(before string, value any) {
	encoded, err := json.Marshal(value, w.options)
	w.err = cmp.Or(w.err, err)
	w.checksum = crc32.Update(w.checksum, crc32.IEEETable, encoded)
	w.text(before)
	w.text(string(encoded))
}

// Names in layouts need not be UTF-8, which JSON must be. Such a name is saved
// as rawMark and a Go string literal.
const rawMark = "\x00"

func marshalText(to *jsontext.Encoder, s string) error {
	if !utf8.ValidString(s) || strings.HasPrefix(s, rawMark) {
		s = rawMark + strconv.Quote(s)
	}
	return to.WriteToken(jsontext.String(s))
}

func unmarshalText(from *jsontext.Decoder, s *string) error {
	if from.PeekKind() != '"' {
		return errors.New("expected a string")
	}
	token, err := from.ReadToken()
	if err != nil {
		return err
	}
	*s = token.String()
	if literal, raw := strings.CutPrefix(*s, rawMark); raw {
		*s, err = strconv.Unquote(literal)
	}
	return err
}
