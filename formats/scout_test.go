package formats

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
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
	s := source{file: file}
	defer s.release()
	ctx := s.scout(t.Context(), Limits{Bytes: 30 << 20})
	if <-ctx.Done(); !errors.Is(stopped(ctx), ErrLimit) {
		t.Errorf("got %v", stopped(ctx))
	}
}
