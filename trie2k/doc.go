// Package trie2k finds overlapping boxes in any number of dimensions, with a
// 2k-d trie. Coordinates are integers or floats of either sign; int32 and
// float64 are the fastest. It builds faster than package
// mdinterval, which has the same methods.
//
// # The structure
//
// A box in k dimensions is a point in 2k. The bits of its coordinates,
// interleaved, are its path in a binary trie, so each node covers a cell of the
// 2k-d space. The boxes that overlap a window form an orthant of that space. A
// search prunes the white nodes, which lie outside it; reports or counts whole
// the black ones, which lie inside it; and descends into the grey rest. On
// random boxes that takes O(n^α) steps with α < 1, besides the hits. The build is
// in build.go and encode.go, and the search in search.go.
//
// # Departures from the paper
//
//   - The trie is built by a radix sort, not by insertion. Chains of nodes with
//     one child are left out, and a subtree of a few dozen boxes is one leaf.
//   - Coordinates need not lie in the unit interval. The key takes a few
//     leading bits of each, scaled to the space that the boxes span, all minima
//     before all maxima. A cell that is still crowded when these run out is
//     scaled afresh, so that clusters and outliers cost little depth.
//   - A node's colour comes from the true extremes of its boxes, not from its
//     cell. They prune sooner, and scaling can never change an answer.
//   - Several levels are stored as one wide node, whose children are tested
//     together, with AVX2 where there is any. The build tag purego turns that off.
//   - A large tree of float64 boxes in the plane also keeps each coordinate as one
//     byte, which settles most tests without the memory of the true ones.
//   - Overlap may be closed as well as open, and pairs come from walking two
//     tries, or one against itself, node against node.
//   - Inserted boxes go into at most log n smaller tries that merge as they
//     grow, so that every trie stays packed. Delete works in place, and rebuilds
//     once half the boxes are gone.
package trie2k
