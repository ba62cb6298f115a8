package formats

import (
	"context"
	"io"
	"regexp"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/formats/internal/gdstext"
	"github.com/rectcheck/rectcheck/formats/internal/lay"
	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/formats/internal/oasis"
	"github.com/rectcheck/rectcheck/internal/input"
	"github.com/rectcheck/rectcheck/internal/textfile"
	"github.com/rectcheck/rectcheck/layout"
)

// readContent hands the content to the reader of its format.
func readContent(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	head, err := src.head()
	if err != nil {
		return nil, err
	}
	chip := library.Options{Limits: opts.Limits, AllowUndefined: opts.AllowUndefined, Top: opts.Top, Layers: opts.Layers}
	switch {
	case gds.Is(head):
		return gds.Read(src, chip)
	case oasis.Is(head):
		data, err := io.ReadAll(src)
		if err != nil {
			return nil, err
		}
		return oasis.Read(ctx, data, src.packed.size, chip)
	}
	if read := binaryMapReader(head); read != nil {
		return read(ctx, src, opts)
	}
	decoded, _, err := textfile.Decode(head, opts.Encoding)
	if err != nil {
		return nil, err
	}
	text := string(decoded)
	if len(head) < headSize && strings.TrimSpace(text) == "" {
		return nil, input.Malformed("the file is empty")
	}
	if cause := foreign(head, text); cause != "" {
		return nil, input.Errorf(ErrUnsupported, "%s", cause)
	}
	switch {
	case gdstext.Is(text):
		return readText(gdstext.Read, src, opts.Encoding, chip)
	case lay.Is(text):
		return readText(lay.Read, src, opts.Encoding, chip)
	default:
		return readTextMap(ctx, src, decoded, opts)
	}
}

func readText(read func(io.Reader, library.Options) (*layout.File, error), src io.Reader, encoding string, opts library.Options) (*layout.File, error) {
	text, err := textfile.NewReader(src, encoding)
	if err != nil {
		return nil, err
	}
	file, err := read(text, opts)
	if err == nil && text.Warning() != "" {
		file.Warnings = append(file.Warnings, text.Warning())
	}
	return file, err
}

// foreign names content that people pass by mistake. It returns "" for any other.
func foreign(head []byte, text string) string {
	const (
		convert = ", which rectcheck does not read; export it as GDSII or OASIS, for example with KLayout"
		unpack  = ", which rectcheck does not unpack; unpack it first, or use gzip or zstd"
		preface = `(?i)\A(\s*#.*\n)*\s*(VERSION\s+[\d.]+\s*;|(NAMESCASESENSITIVE|BUSBITCHARS|DIVIDERCHAR)\s.*;`
	)
	for _, known := range [...][2]string{
		{"\xfd7zXZ\x00", "an xz file" + unpack},
		{"BZh91AY&SY", "a bzip2 file" + unpack},
		{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive" + unpack},
		{"AutoCAD Binary DXF", "a DXF drawing" + convert},
		{"%PDF-", "a PDF document, not a layout or a map"},
		{"\x89PNG", "a PNG picture, not a layout or a map"},
	} {
		if strings.HasPrefix(string(head[:min(len(head), 32)]), known[0]) {
			return "this is " + known[1]
		}
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return ""
	}
	for _, known := range [...][2]string{
		{`\A\s*version https://(git-lfs|hawser)\.`, "a Git LFS pointer, not the file itself; fetch it with \"git lfs pull\""},
		{`\A/annex/objects/`, "a git-annex pointer, not the file itself; fetch it with \"git annex get\""},
		{`(?is)\A\s*(<\?xml.*?>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title)\b`, "an HTML page, not a layout or a map; the download may have failed"},
		{preface + `|DESIGN\s+\S+\s*;)(?ms:.*^\s*(DESIGN|DIEAREA|COMPONENTS)\s)`, "a DEF file" + convert},
		{preface + `|MACRO\s+\S+\s*\n\s*(CLASS|FOREIGN|ORIGIN|SIZE)\s)`, "a LEF file" + convert},
		{`\A\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\s`, "a DXF drawing" + convert},
		{`\Amagic\s*\ntech\s`, "a Magic cell; export it as GDSII with Magic's \"gds write\""},
		{`\A(\s*#.*\n)*\s*gds2\{`, "a GDT file, which rectcheck does not read; turn it into GDSII with gdt2gds"},
	} {
		if regexp.MustCompile(known[0]).MatchString(text) {
			return "this is " + known[1]
		}
	}
	return ""
}
