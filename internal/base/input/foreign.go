package input

import (
	"regexp"
	"strings"
	"sync"
)

const (
	exportIt = ", which rectcheck does not read; export it as GDSII or OASIS, for example with KLayout"
	unpackIt = ", which rectcheck does not unpack; unpack it first, or use gzip or zstd"
	lefOrDef = `(?i)\A(\s*#.*\n)*\s*(VERSION\s+\d\.\d+\s*;|(NAMESCASESENSITIVE|BUSBITCHARS|DIVIDERCHAR)\s.*;`
)

type foreignText struct {
	start *regexp.Regexp
	name  string
}

var foreignTexts = sync.OnceValue(func() (texts []foreignText) {
	for _, known := range [...][2]string{
		{`\A\s*version https://(git-lfs|hawser)\.`, "a Git LFS pointer, not the file itself; fetch it with \"git lfs pull\""},
		{`\ABZh\d1AY&SY`, "a bzip2 file" + unpackIt},
		{`\A/annex/objects/`, "a git-annex pointer, not the file itself; fetch it with \"git annex get\""},
		{`(?is)\A\s*(<\?xml.*?>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title)\b`, "an HTML page; the download may have failed"},
		{lefOrDef + `)(?ms:.*^\s*(DESIGN|DIEAREA|COMPONENTS)\s)|\A(\s*#.*\n)*\s*DESIGN\s+\S+\s+;`, "a DEF file" + exportIt},
		{lefOrDef + `|(MACRO|LAYER|SITE)\s+\S+\s*\n\s*(CLASS|FOREIGN|ORIGIN|SIZE|TYPE|SYMMETRY)\s)`, "a LEF file" + exportIt},
		{`\A\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\s`, "a DXF drawing" + exportIt},
		{`\Amagic\s*\ntech\s`, "a Magic cell; export it as GDSII with Magic's \"gds write\""},
		{`\A(\s*#.*\n)*\s*gds2\{`, "a GDT file, which rectcheck does not read; turn it into GDSII with gdt2gds"},
	} {
		texts = append(texts, foreignText{regexp.MustCompile(known[0]), known[1]})
	}
	return texts
})

// Foreign names content that people pass by mistake, given its first bytes and those decoded as text.
// It returns nil for any other.
func Foreign(head []byte, text string) error {
	for _, known := range [...][2]string{
		{"\xfd7zXZ\x00", "an xz file" + unpackIt},
		{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive" + unpackIt},
		{"AutoCAD Binary DXF", "a DXF drawing" + exportIt},
		{"%PDF-", "a PDF document"},
		{"\x89PNG", "a PNG picture"},
	} {
		if strings.HasPrefix(string(head[:min(len(head), 32)]), known[0]) {
			return Errorf(ErrUnsupported, "this is %s", known[1])
		}
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return nil
	}
	for _, known := range foreignTexts() {
		if known.start.MatchString(text) {
			return Errorf(ErrUnsupported, "this is %s", known.name)
		}
	}
	return nil
}
