package part

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/result"
)

// partReader reads what Write wrote, in one pass. It keeps its first error.
type partReader struct {
	from     *jsontext.Decoder
	options  json.Options
	checksum uint32
	compact  jsontext.Value
	err      error
}

func newPartReader(from io.Reader) *partReader {
	return &partReader{from: jsontext.NewDecoder(from), options: json.WithUnmarshalers(json.UnmarshalFromFunc(unmarshalText))}
}

// header reads up to the findings.
func (p *partReader) header() (*result.Result, error) {
	var format string
	p.expect('{')
	if p.member("format", &format); format != partFormat {
		if errors.Is(p.err, io.ErrUnexpectedEOF) {
			return nil, p.failure()
		}
		return nil, errors.New("it is not a part; parts are written by check, overlaps or diff with --shard I/N")
	}
	var version int
	if p.member("version", &version); p.err == nil && version != partVersion {
		return nil, fmt.Errorf("it has format version %d, and this rectcheck reads version %d", version, partVersion)
	}
	p.checksum = 0
	r := &result.Result{}
	p.member("run", &r.Part.Run)
	p.member("shard", &r.Part.Shard)
	p.member("result", r)
	p.member("fragments", &r.Part.Fragments)
	if p.err == nil && !plausible(r) {
		p.err = errors.New("its header contradicts itself")
	}
	return r, p.failure()
}

func plausible(r *result.Result) bool {
	shard := r.Part.Shard
	return shard.Index >= 0 && shard.Index < shard.Count &&
		slices.Contains([]string{"check", "overlaps", "diff"}, r.Command) &&
		len(r.Inputs) > 0 && len(r.Inputs) == len(r.Part.Run.Inputs) &&
		!slices.ContainsFunc(r.Rules, func(rule result.RuleSummary) bool { return rule.Count < 0 })
}

// findings reads the rest, and hands on each finding with its rule's position in the header.
func (p *partReader) findings(ctx context.Context, header *result.Result, add func(rule int, f *result.Finding)) error {
	p.name("findings")
	p.expect('[')
	for rule, summary := range header.Rules {
		for n := int64(0); n < summary.Count && !header.CountOnly && p.err == nil; n++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			var f result.Finding
			if p.value(&f); p.err == nil && f.Rule != summary.ID {
				p.err = errors.New("its findings do not match its counts")
			}
			add(rule, &f)
		}
	}
	p.expect(']')
	var stated uint32
	computed := p.checksum
	p.member("checksum", &stated)
	if p.expect('}'); p.err == nil && stated != computed {
		p.err = errors.New("its checksum is wrong")
	}
	if _, err := p.from.ReadToken(); p.err == nil && !errors.Is(err, io.EOF) {
		p.err = errors.New("more follows its end")
	}
	return p.failure()
}

func (p *partReader) expect(kind jsontext.Kind) (token jsontext.Token) {
	if p.err != nil {
		return token
	}
	if token, p.err = p.from.ReadToken(); errors.Is(p.err, io.EOF) {
		p.err = io.ErrUnexpectedEOF
	}
	if p.err == nil && token.Kind() != kind {
		p.err = fmt.Errorf("expected %s", kind)
	}
	return token
}

func (p *partReader) name(name string) {
	if token := p.expect('"'); p.err == nil && token.String() != name {
		p.err = fmt.Errorf("expected %q", name)
	}
}

func (p *partReader) member(name string, into any) {
	p.name(name)
	p.value(into)
}

func (p *partReader) value(into any) {
	if p.err != nil {
		return
	}
	raw, err := p.from.ReadValue()
	p.compact = append(p.compact[:0], raw...)
	if p.err = cmp.Or(err, p.compact.Compact()); p.err == nil {
		p.checksum = crc32.Update(p.checksum, crc32.IEEETable, p.compact)
		p.err = json.Unmarshal(p.compact, into, p.options)
	}
}

func (p *partReader) failure() error {
	switch {
	case p.err == nil:
		return nil
	case errors.Is(p.err, io.ErrUnexpectedEOF):
		return fmt.Errorf("it is cut off after byte %d; run its shard again", p.from.InputOffset())
	}
	return fmt.Errorf("it is damaged near byte %d: %w", p.from.InputOffset(), p.err)
}
