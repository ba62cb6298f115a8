package geojson

import "bytes"

// plainPrefix is the length of text before its first quote or brace.
func plainPrefix(text []byte) int {
	const window = 1024 // bounds the search for a byte that turns out not to come first
	for start := 0; start < len(text); start += window {
		part := text[start:min(start+window, len(text))]
		size := len(part)
		for _, char := range [...]byte{'"', '}', '{'} {
			if i := bytes.IndexByte(part, char); i >= 0 {
				part = part[:i]
			}
		}
		if len(part) < size {
			return start + len(part)
		}
	}
	return len(text)
}

// wholeObjects returns the length of the whole objects that text starts with, by counting
// braces. If a "]" follows them, it returns the length before that, and closed.
func wholeObjects(text []byte) (size int, closed bool) {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '{':
			depth++
		case '}':
			if depth--; depth <= 0 {
				size, depth = at+1, 0
			}
		case '[':
			at += plainPrefix(text[at:]) - 1
			if depth == 0 {
				return at + 1, false // no object: the parser says so
			}
		case ']':
			if depth == 0 {
				return at, true
			}
		}
	}
	return size, false
}

// toFeatures moves to just after the "[" that opens the features of the first object, or that
// opens the file. It reports false if the file starts in another way.
func (s *scanner) toFeatures() bool {
	if s.skipSeparators(); s.word("[") {
		return true
	}
	for more := s.enter('{', "a GeoJSON object"); more; more = s.next('{') {
		m := member(find(memberNames[:], s.key()))
		if m == featuresMember && s.word("[") {
			return true
		}
		if m != typeMember {
			s.value()
		} else if !bytes.EqualFold(s.value(), []byte(`"FeatureCollection"`)) {
			return false
		}
	}
	return false
}
