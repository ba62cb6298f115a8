// Package pointindex answers orthogonal range queries on points in any number of dimensions.
// A point's key may mix numbers and text. Every [Kind] of index gives exactly the answer of
// [Points.Scan], in an order of its own.
//
// # Sources
//
// One-dimensional search, the kd-tree and the range tree follow the chapter "Orthogonal Range
// Searching" of de Berg and others, Computational Geometry, and Kakde's notes "Range Searching
// using Kd Tree". The pyramid technique, the PKD-tree and the PKD+-tree follow Shi and
// Nickerson, "On k-d Range Search With Large k" (University of New Brunswick, TR06-176).
//
// # Departures
//
//   - A leaf is a page of up to 64 points, not one point, because a jump costs more than a
//     comparison. Beside each coordinate a page keeps a 7-bit code, its quantile, and tests
//     eight codes in one machine word. Coordinates are read only where codes cannot decide.
//   - The shift to the median maps each axis by 128 quantiles, not by a power function. That
//     centres the median too, evens out the rest of the skew, and needs no bounded domain.
//   - The lowest height searched in a pyramid is the largest of the query's distances from the
//     centre. The report takes the smallest, which is correct but searches more.
//   - The PKD-tree's kd-trees do not all hold √(n/2k) points. They grow from one page at a
//     pyramid's tip to an eighth of the pyramid, and never split on its own axis. The
//     pyramids' B+-trees hang from one more B+-tree, not from an array.
//   - The PKD+-tree keeps no kd-tree for a subtree that spans pyramids: no search can use it.
//   - Text maps to its rank among the indexed strings, not to a fraction in base α, which a
//     float64 cuts off after a few letters. Long shared prefixes therefore cost nothing.
//   - The report gives insertion only. Here all but the range tree insert and delete. An
//     index is rebuilt once half of it has changed, so that its quantiles follow the data.
package pointindex
