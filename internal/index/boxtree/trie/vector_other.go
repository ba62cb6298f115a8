//go:build !amd64 || purego

package trie

func (s *splitter[K]) encode(words []uint64, g grid) { s.encodePortable(words, g) }
