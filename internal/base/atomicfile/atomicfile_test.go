package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func text(s string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return errors.Join(err, then)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFolder(t *testing.T, path, content string, files int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != content || len(entries) != files {
		t.Errorf("got %q among %d files, want %q among %d", got, len(entries), content, files)
	}
}

func TestAFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report")
	must(t, Write(path, text("old", nil)))
	if err := Write(path, text("half", syscall.ENOSPC)); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	wantFolder(t, path, "old", 1)
}

func TestLinksAndPermissionsStay(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "report"), filepath.Join(folder, "link")
	if err := os.Symlink("report", link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	must(t, Write(link, text("old", nil)))
	must(t, os.Chmod(path, 0o600))
	must(t, Write(link, text("new", nil)))
	wantFolder(t, path, "new", 2)
	info, err := os.Stat(path)
	must(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestAFullDeviceIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full here")
	}
	if err := Write("/dev/full", text("x", nil)); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
}

func TestErrorsNameTheFileAndNotTheDraft(t *testing.T) {
	for _, path := range []string{filepath.Join(t.TempDir(), "missing", "report"), t.TempDir()} {
		err := Write(path, text("x", nil))
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".rectcheck-") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
