// Package mdinterval finds overlapping boxes in any number of dimensions, with
// the multidimensional interval tree of Ulrich Finkler and Irena Pashchenko
// (IBM Research Report, "Multidimensional Interval Trees"). Keys are only ever
// compared, so strings serve as well as numbers; int32 and float64 are the
// fastest. Package trie2k has the same methods, for numbers only.
//
// # The structure
//
// A node's separator is the median of its boxes' minima on one axis. The boxes
// on either side of it form two children, which go on to the next axis. Those
// that it runs through form a third, a tree in the remaining axes. When no axis
// remains the boxes share a point, and are kept in two extrema trees, ordered
// by minimum and by maximum. Every node knows the extension of its boxes.
//
// Space is linear and the build takes O(n log n) time. In two dimensions a
// search with k hits takes O(√n + k log n). The build is in build.go, and the
// search in search.go.
//
// # Departures from the paper
//
//   - A subtree of a few dozen boxes is one leaf, and extrema trees keep their
//     boxes in leaves only.
//   - A separator is the median of a sample of the minima, unless that leaves
//     over seven eighths of the boxes on one side.
//   - The last axis is divided at medians like the others. The paper inserts its
//     separators into a balanced tree, which gives the same depth more slowly.
//   - A node keeps its extension on all axes, not only on the inactive ones.
//     That prunes whatever the separator would, and sooner.
//   - Several levels are stored as one wide node, whose children are tested
//     together, with AVX2 where there is any. The build tag purego turns that off.
//   - A subtree whose boxes are all hits is counted without being walked.
//   - A large tree of float64 boxes in the plane also keeps each coordinate as one
//     byte, which settles most tests without the memory of the true ones.
//   - Overlap may be open as well as closed, and pairs come from walking two
//     trees, or one against itself, node against node.
//   - The paper leaves changes to the usual method for decomposable searches.
//     Here, inserted boxes go into at most log n smaller trees that merge as they
//     grow. Delete works in place, and rebuilds once half the boxes are gone.
package mdinterval
