package result

// Gate is what waivers and a baseline took out of a result.
type Gate struct {
	Waived []int64 // for each of the result's Waivers, the findings that it was the first to excuse

	Baseline string       // the path of the baseline that was applied; empty if there was none
	Accepted int64        // findings that it accepted
	Stale    []StaleEntry // its entries that accepted nothing

	Written        string // the path of the baseline that was written; empty if there was none
	WrittenEntries int64
}

// WaivedTotal is the number of findings that waivers excused.
func (g *Gate) WaivedTotal() (total int64) {
	for _, n := range g.Waived {
		total += n
	}
	return total
}

// StaleEntry is an accepted finding that is gone, or has got worse.
type StaleEntry struct {
	Rule   string
	A, B   string // the ids of two features, or empty
	Box    Box
	Reason string
}

// Waiver excuses the findings for which all of its conditions hold.
type Waiver struct {
	Rule   string // a rule's id, or the layer of an overlap or a difference; * and ? are wildcards
	Cell   string // a cell that holds the finding, at any depth; * and ? are wildcards
	Region *Box   // holds the whole finding
	Reason string
}
