// Package disjoint keeps numbers in sets that can be united.
package disjoint

// Sets is a union-find forest in which a parent is never greater than its child.
type Sets []int32

// New puts each number below n in a set of its own.
func New(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Find returns the least number in i's set.
func (s Sets) Find(i int) int {
	for int(s[i]) != i {
		s[i] = s[s[i]]
		i = int(s[i])
	}
	return i
}

// Unite makes one set of those of i and j.
func (s Sets) Unite(i, j int) {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = int32(min(i, j))
}

// Number replaces each entry by its set's number, and returns the number of sets.
// The other methods cannot be used after it.
func (s Sets) Number() (count int) {
	for i, parent := range s {
		if int(parent) == i {
			s[i] = int32(count)
			count++
		} else {
			s[i] = s[parent]
		}
	}
	return count
}
