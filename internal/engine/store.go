package engine

import "sync"

// storeLimit is about the most bytes that a store holds.
const storeLimit = 128 << 20

// Store keeps what tiles have found, by their content. The zero value is ready, for any number of goroutines.
type Store struct {
	lock    sync.RWMutex
	entries map[digest][]outcome
	bytes   int
}

func (s *Store) outcomes(key digest) []outcome {
	s.lock.RLock()
	defer s.lock.RUnlock()
	return s.entries[key]
}

func (s *Store) add(key digest, o outcome) {
	const mostAlike = 16 // outcomes under one key, which differ only in what lies further away
	size := 150 + 80*len(o.uses) + len(o.notes)
	if !o.fragments.Empty() {
		size += o.fragments.Bytes()
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.entries == nil || s.bytes+size > storeLimit {
		s.entries, s.bytes = map[digest][]outcome{}, 0
	}
	if len(s.entries[key]) < mostAlike {
		s.entries[key], s.bytes = append(s.entries[key], o), s.bytes+size
	}
}
