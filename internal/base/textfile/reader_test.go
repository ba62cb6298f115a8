package textfile

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestSavedFormsReadTheSame(t *testing.T) {
	want := strings.Repeat("name,width\nZürich €,2 µm\n\n", 400)
	for _, form := range []struct {
		saved   encoding.Encoding
		option  string
		guessed bool
	}{
		{saved: unicode.UTF8},
		{saved: unicode.UTF8BOM, option: "cp1251"},
		{saved: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{saved: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{saved: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{saved: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{saved: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		{saved: charmap.Windows1252, guessed: true},
		{saved: charmap.Windows1252, option: "ANSI 1252"},
		{saved: charmap.Macintosh, option: "mac-roman"},
		{saved: charmap.ISO8859_15, option: "885915"},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := form.saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			got, warning, err := Decode(data, form.option)
			if err != nil || string(got) != want || strings.HasPrefix(warning, "line 2:") != form.guessed {
				t.Errorf("%v, %q: got %.40q, warning %q, error %v", form.saved, end, got, warning, err)
			}
		}
	}
}

func TestLookup(t *testing.T) {
	for _, name := range []string{"latin-1", "ISO-8859-2", "cp437", "850", "OEM 866", "936", "932", "UTF-16", "koi8-r", "874"} {
		if found, err := Lookup(name); found == nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := Lookup("klingon"); err == nil {
		t.Error("an unknown name was accepted")
	}
}

func TestCutOffSourceStaysAnError(t *testing.T) {
	for _, size := range []int{3, 3000} {
		r, err := NewReader(io.MultiReader(strings.NewReader(strings.Repeat("a", size)), iotest.ErrReader(io.ErrUnexpectedEOF)), "")
		if err == nil {
			_, err = io.ReadAll(r)
		}
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("after %d bytes: %v", size, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add([]byte("\ufeff\ufeffa\r\nb\r\r\n\xe9€\xe2\x82"))
	f.Add([]byte("a\x00\r\x00\n\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = bytes.Repeat(data, 1+2*headSize/(1+len(data)))
		whole, warning, err := Decode(data, "")
		if err != nil || !utf8.Valid(whole) || bytes.ContainsRune(whole, '\r') {
			t.Fatalf("got %q, %v", whole, err)
		}
		r, err := NewReader(iotest.OneByteReader(bytes.NewReader(data)), "")
		if err != nil {
			t.Fatal(err)
		}
		large := make([]byte, 0, 4*len(data)+bufferSize)
		n, _ := Fill(r, large[:cap(large)])
		if !bytes.Equal(large[:n], whole) || r.Warning() != warning {
			t.Fatalf("byte by byte %q, at once %q", large[:n], whole)
		}
	})
}
