package engine

import (
	"maps"
	"sync"
	"sync/atomic"
)

const (
	storeLimit = 128 << 20 // about the most bytes that a store holds
	smallEntry = 4 << 10   // larger ones are the first to go
	mostAlike  = 16        // outcomes under one key, which differ only in what lies further away
)

// Store keeps what tiles have found, by their content. The zero value is ready, for any number of goroutines.
type Store struct {
	lock    sync.RWMutex
	entries map[digest]*entry
	bytes   int
	run     uint32 // counts the sessions
	changed bool   // since it was read or written
}

type entry struct {
	outcomes []outcome
	bytes    int
	used     atomic.Uint32 // in this run last
}

func (s *Store) startRun() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.run++
}

func (s *Store) outcomes(key digest) []outcome {
	s.lock.RLock()
	defer s.lock.RUnlock()
	e := s.entries[key]
	if e == nil {
		return nil
	}
	e.used.Store(s.run)
	return e.outcomes
}

func (s *Store) add(key digest, o outcome) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.put(key, o, s.run)
	if s.changed = true; s.bytes > storeLimit {
		s.makeRoom()
	}
}

func (s *Store) put(key digest, o outcome, run uint32) {
	if s.entries == nil {
		s.entries = map[digest]*entry{}
	}
	e := s.entries[key]
	if e == nil {
		e = new(entry)
		s.entries[key] = e
	}
	if len(e.outcomes) == mostAlike {
		size := e.outcomes[0].bytes()
		e.outcomes, e.bytes, s.bytes = e.outcomes[1:], e.bytes-size, s.bytes-size
	}
	e.outcomes, e.bytes, s.bytes = append(e.outcomes, o), e.bytes+o.bytes(), s.bytes+o.bytes()
	e.used.Store(run)
}

func (o *outcome) bytes() int {
	size := 200 + 80*len(o.uses) + len(o.notes)
	if !o.fragments.Empty() {
		size += o.fragments.Bytes()
	}
	if o.patch != nil {
		size += o.patch.Bytes()
	}
	return size
}

// makeRoom frees a quarter of the store, from what is least likely to be missed.
func (s *Store) makeRoom() {
	for _, goes := range []func(*entry) bool{
		func(e *entry) bool { return e.used.Load()+1 < s.run },
		func(e *entry) bool { return e.bytes > smallEntry },
		func(*entry) bool { return true },
	} {
		maps.DeleteFunc(s.entries, func(_ digest, e *entry) bool {
			if s.bytes <= storeLimit/4*3 || !goes(e) {
				return false
			}
			s.bytes -= e.bytes
			return true
		})
	}
}
