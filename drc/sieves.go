package drc

// sieves returns what the options filter a result's findings with, in order.
func (o *Options) sieves(*Result) []sieve { return nil }
