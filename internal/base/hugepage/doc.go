// Package hugepage makes large slices on huge pages, where the system has them. Faulting in small
// pages takes as long as building an index in them, and reading them in no order takes longer.
package hugepage
