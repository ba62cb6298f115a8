package drc

// Waiver excuses the findings for which all of its conditions hold.
type Waiver struct {
	Rule   string // a rule's id, or the layer of an overlap or a difference; * and ? are wildcards
	Cell   string // a cell that holds the finding, at any depth; * and ? are wildcards
	Region *Box   // holds the whole finding
	Reason string
}
