package formats

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

// archive is a zip file whose members together stay within the limit on unpacked content.
type archive struct {
	members      []*zip.File
	byName       map[string]*zip.File // in lower case
	spent, limit int64
}

// readZip reads the Shapefiles of an archive, each as a table, or else its only file.
func readZip(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	a, err := openArchive(src, opts.Limits)
	if err != nil {
		return nil, err
	}
	file := mapFile("shapefile", nil)
	shapefiles := slices.DeleteFunc(slices.Clone(a.members), func(member *zip.File) bool {
		return !strings.EqualFold(path.Ext(member.Name), ".shp")
	})
	options := tableOptions(src, opts)
	for _, member := range shapefiles {
		name := tableName(member.Name)
		if slices.ContainsFunc(file.Map.Tables, func(other *layout.Table) bool { return other.Name == name }) {
			name, _, _ = splitName(member.Name)
		}
		if options.Skips(name, len(shapefiles)) {
			file.Map.Tables = append(file.Map.Tables, &layout.Table{Name: name, Unread: true})
		} else if err := a.addShapefile(ctx, file, member, name, opts); err != nil {
			return nil, within(member, err)
		}
	}
	switch {
	case len(file.Map.Tables) > 0:
		return file, nil
	case a.byName["xl/workbook.xml"] != nil || a.byName["content.xml"] != nil:
		return nil, input.Errorf(ErrUnsupported, "this is a spreadsheet, which rectcheck does not read; save it as CSV")
	case len(a.members) != 1:
		return nil, input.Errorf(ErrUnsupported, "this zip archive has %d files and no Shapefile; unpack it and give one of them", len(a.members))
	}
	if file, err = a.readOnlyMember(ctx, opts); err != nil {
		return nil, within(a.members[0], err)
	}
	return file, nil
}

func openArchive(src *source, limits Limits) (*archive, error) {
	data, err := io.ReadAll(src)
	if err != nil {
		return nil, err
	}
	directory, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written under those paths
		return nil, input.Malformed("the zip archive is cut off or damaged: %v", err)
	}
	a := &archive{byName: map[string]*zip.File{}, limit: input.MaxUnpacked(limits, src.packed.size)}
	for _, member := range directory.File {
		// macOS adds hidden files with the extensions of the real ones.
		if !strings.HasSuffix(member.Name, "/") && !strings.HasPrefix(path.Base(member.Name), ".") {
			a.members = append(a.members, member)
			a.byName[strings.ToLower(member.Name)] = member
		}
	}
	return a, nil
}

// open trusts the size in the directory, since the zip reader fails a member that exceeds it.
func (a *archive) open(member *zip.File) (io.Reader, error) {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return nil, input.Errorf(ErrUnsupported, "it is encrypted")
	}
	if member.UncompressedSize64 > uint64(a.limit-a.spent) {
		return nil, input.TooLarge(a.limit)
	}
	a.spent += int64(member.UncompressedSize64)
	content, err := member.Open() // holds only memory, so it needs no closing
	if err != nil {
		return nil, damaged(err)
	}
	return unpacker{content}, nil
}

// content returns nil for a member that is nil.
func (a *archive) content(member *zip.File) ([]byte, error) {
	if member == nil {
		return nil, nil
	}
	content, err := a.open(member)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(content)
}

func (a *archive) addShapefile(ctx context.Context, file *layout.File, member *zip.File, name string, opts Options) error {
	shapes, err := a.content(member)
	if err != nil {
		return err
	}
	stem := strings.TrimSuffix(strings.ToLower(member.Name), ".shp")
	find := func(extension string) ([]byte, error) { return a.content(a.byName[stem+extension]) }
	table, warnings, err := readShapes(ctx, shapes, find, opts)
	if err != nil {
		return err
	}
	table.Name = name
	for _, warning := range warnings {
		file.Warnings = append(file.Warnings, member.Name+": "+warning)
	}
	file.Map.Tables = append(file.Map.Tables, table)
	return nil
}

func (a *archive) readOnlyMember(ctx context.Context, opts Options) (*layout.File, error) {
	content, err := a.open(a.members[0])
	if err != nil {
		return nil, err
	}
	inner := source{path: a.members[0].Name, archived: true}
	defer inner.release()
	opts.Limits.Bytes = a.limit
	if err := inner.unpack(ctx, content, opts.Limits); err != nil {
		return nil, err
	}
	if head, _ := inner.head(); isZip(head) { // readContent meets any error again
		return nil, input.Errorf(ErrUnsupported, "this is a zip archive within another; unpack the outer one first")
	}
	return readContent(ctx, &inner, opts)
}

// within puts a member's name before an error's place.
func within(member *zip.File, err error) error {
	e := input.From(err)
	if e.Place != "" {
		return e.At("%q, %s", maptable.Excerpt([]byte(member.Name)), e.Place)
	}
	return e.At("%q", maptable.Excerpt([]byte(member.Name)))
}
