package engine

import (
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// What a tile sees of a large piece nearly always tells what becomes of it. So tiles guess, and note the parts
// that the verdicts need while they have the layers at hand. After the pass each guess is held to the verdict,
// and what rests on a wrong one is worked out again.

// guessing is the state of a pass in which tiles guess.
type guessing struct {
	lock     sync.Mutex
	parts    []*step // of each step that was guessed at
	gathered map[*step]*gathering
}

// gathering is the outcomes of a step of largeParts on the tiles of a pass. Some may be missing, or rest on guesses.
type gathering struct {
	*pass
	outcomes []outcome
}

func (t *tile) mayGuess(v *verdicts) bool { return t.guessing != nil && v.kept.whole.Load() == nil }

// guessed keeps some guesses under their digest, and returns the use that names them.
func (t *tile) guessed(v *verdicts, guesses []shape.Text) use {
	l := shape.New(shape.Texts, shape.Objects{Texts: guesses})
	u := use{node: v.parts.serves.name, size: v.size, guess: true, digest: digestOf(l.AppendBytes(nil))}
	if _, known := t.session.guesses.LoadOrStore(u.digest, l); !known && t.store != nil &&
		t.store.outcomes(u.digest) == nil {
		t.store.add(u.digest, outcome{fragments: l, bounds: l.Bounds()})
	}
	t.await(v)
	return u
}

// await has the tiles note the parts for some verdicts from now on.
func (t *tile) await(v *verdicts) {
	g := t.guessing
	g.lock.Lock()
	defer g.lock.Unlock()
	if g.gathered[v.parts] == nil {
		g.parts, g.gathered[v.parts] = append(g.parts, v.parts), &gathering{t.pass, make([]outcome, len(t.tiles))}
	}
}

// gather notes the parts on the tile at hand, for all verdicts that are awaited.
func (t *tile) gather(number int) {
	for i, g := 0, t.guessing; g != nil; i++ {
		g.lock.Lock()
		if i == len(g.parts) {
			g.lock.Unlock()
			return
		}
		parts, gathered := g.parts[i], g.gathered[g.parts[i]]
		g.lock.Unlock()
		gathered.outcomes[number] = t.outcomeOf(parts)
	}
}

// finish leaves the parts with their steps, once no tile guesses any more.
func (g *guessing) finish() {
	for parts, gathered := range g.gathered {
		parts.gathered.Store(gathered)
	}
}

// guessHolds reports whether the guesses that a use names are right, or may stand for now.
func (t *tile) guessHolds(u use) bool {
	st, guesses := t.byName[u.node], t.session.guessesOf(u.digest)
	if st == nil || guesses == nil {
		return false
	}
	v := t.session.verdictsOf(st, u.size)
	if st.verdicts.CompareAndSwap(nil, v); t.mayGuess(v) {
		t.await(v)
		return true
	}
	kept, err := t.session.flat(t.ctx, v.kept, true)
	if err != nil {
		t.fail(st, err)
	}
	if err != nil || st.global.Load() {
		return false
	}
	guesses = guesses.Moved(int32(t.core.MinX), int32(t.core.MinY))
	return shape.GuessedRight(guesses, cutTo(kept, shape.Grown(guesses.Bounds(), 1)))
}

// guessesOf returns nil for guesses that the store has dropped.
func (s *Session) guessesOf(key digest) *shape.Layer {
	if l, known := s.guesses.Load(key); known {
		return l.(*shape.Layer)
	}
	for _, o := range s.store.outcomes(key) {
		s.guesses.Store(key, o.fragments)
		return o.fragments
	}
	return nil
}

func (o *outcome) restsOnGuess() bool {
	return slices.ContainsFunc(o.uses, func(u use) bool { return u.guess })
}

// confirmed returns an outcome of the tile at hand if its guesses were right. Otherwise, or if it is zero,
// it returns the true one.
func (t *tile) confirmed(root *step, o outcome) outcome {
	if o.fragments == nil || slices.ContainsFunc(o.uses, func(u use) bool { return u.guess && !t.holds(u) }) {
		return t.outcomeOf(root)
	}
	return o
}
