package formats

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"testing/iotest"
)

func TestABombBehindOrdinaryContentIsRefusedUnread(t *testing.T) {
	content := make([]byte, 40<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content[:1<<20]) // it never fails
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(content)
	path := filepath.Join(t.TempDir(), "bomb.gz")
	if err := errors.Join(err, w.Close(), os.WriteFile(path, packed.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for name, s := range map[string]*source{"a file": {file: file}, "a pipe": {}} {
		ctx, r := s.measureAhead(t.Context(), bytes.NewReader(packed.Bytes()), Limits{Bytes: 30 << 20})
		if _, err := r.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		if <-ctx.Done(); !errors.Is(stopped(ctx), ErrLimit) {
			t.Errorf("%s gave %v", name, stopped(ctx))
		}
		s.release()
	}
}

func TestReadingAheadKeepsTheStream(t *testing.T) {
	broken := errors.New("broken")
	for _, size := range []int{0, 1, chunkSize, 3*chunkSize + 5, (chunksAhead + 2) * chunkSize} {
		content := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(content)
		var s source // the content is not compressed, so the measuring only skips it
		_, r := s.measureAhead(t.Context(), io.MultiReader(bytes.NewReader(content), iotest.ErrReader(broken)), Limits{})
		if got, err := io.ReadAll(r); !errors.Is(err, broken) || !bytes.Equal(got, content) {
			t.Errorf("%d bytes became %d, and %v", size, len(got), err)
		}
		s.release()
	}
}
