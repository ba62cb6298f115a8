package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Lookup finds an encoding by its IANA name or its code page: "latin1", "Shift_JIS",
// "windows-1251", "cp850", "1252". It returns nil for UTF-8, ASCII and the empty name.
func Lookup(name string) (encoding.Encoding, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(strings.TrimSpace(name)))
	for _, prefix := range []string{"windows", "win", "ansi", "oem", "cp", "iso"} {
		plain = strings.TrimPrefix(plain, prefix)
	}
	if name == "" || plain == "utf8" || plain == "utf8sig" || plain == "65001" || plain == "ascii" || plain == "usascii" {
		return nil, nil
	}
	if upper := upperHalf(strings.TrimPrefix(plain, "ibm")); upper != "" {
		return codePage{upper: []rune(upper)}, nil
	}
	if plain == "10007" || strings.TrimPrefix(plain, "x") == "maccyrillic" {
		return charmap.MacintoshCyrillic, nil
	}
	for _, candidate := range []string{name, plain, ianaName(plain), "windows-" + plain, "ibm" + plain} {
		if found, err := ianaindex.IANA.Encoding(candidate); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q; try a name such as utf-8, utf-16le, windows-1252, latin1 or shift_jis", name)
}

// ianaName translates the common spellings that IANA does not list.
func ianaName(plain string) string {
	switch plain {
	case "932", "ms932", "31j", "sjis", "shiftjis":
		return "Shift_JIS"
	case "tis620", "885911":
		return "windows-874"
	case "54936":
		return "GB18030"
	case "eucjp", "ujis", "20932", "51932":
		return "EUC-JP"
	case "koi8r", "20866":
		return "KOI8-R"
	case "koi8u", "21866":
		return "KOI8-U"
	case "gb2312", "euccn", "936", "ms936":
		return "GBK"
	case "949", "euckr", "uhc", "ksc56011987":
		return "EUC-KR"
	case "950", "big5", "big5hkscs":
		return "Big5"
	case "macroman", "10000":
		return "macintosh"
	case "utf16", "utf16le":
		return "UTF-16LE"
	case "utf16be":
		return "UTF-16BE"
	}
	if part, ok := strings.CutPrefix(plain, "8859"); ok {
		return "ISO-8859-" + part
	}
	if part, ok := strings.CutPrefix(plain, "2859"); ok { // Windows numbers those from 28591
		return "ISO-8859-" + part
	}
	return plain
}

// markedEncoding returns the encoding that the first bytes of a file prove, nil for UTF-8.
func markedEncoding(head []byte) (marked encoding.Encoding, ok bool) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts(byteOrderMark):
		return nil, true
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), true
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), true
	}
	little, big := asciiUnits(head, binary.LittleEndian), asciiUnits(head, binary.BigEndian)
	enough := len(head) / 8
	switch {
	case starts("\xff\xfe"), little > max(big, enough):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), true
	case starts("\xfe\xff"), big > enough:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), true
	}
	return nil, false
}

// asciiUnits counts the ASCII characters of head read as UTF-16; 0 if it is no such text.
func asciiUnits(head []byte, order binary.ByteOrder) int {
	count := 0
	for ; len(head) >= 2; head = head[2:] {
		unit := order.Uint16(head)
		if unit < '\t' {
			return 0
		}
		if unit < 0x80 {
			count++
		}
	}
	return count
}
