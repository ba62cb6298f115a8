//go:build !amd64 || purego

package trie2k

func (s *splitter[K]) encode(words []uint64, g grid) { s.encodePortable(words, g) }
