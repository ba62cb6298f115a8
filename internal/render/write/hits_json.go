package write

import (
	"github.com/go-json-experiment/json/jsontext"
)

func (l *hitList) writeJSON() {
	r := l.query
	l.raw("{\n  \"command\": \"query\"")
	l.jsonInputs()
	if r.Batch {
		l.member("queries").integer(int64(r.Queries))
	}
	l.member("count").integer(r.Count)
	if r.Listed < r.Count && !r.CountOnly {
		l.member("omitted").integer(r.Count - r.Listed)
	}
	l.member("warnings").jsonStrings(r.Warnings)
	if l.options.Stats {
		l.member("seconds").jsonSeconds(r.Seconds)
	}
	if l.countsEach() {
		l.jsonList("counts", len(r.Counts), func(query int) { l.integer(r.Counts[query]) })
	}
	if !r.CountOnly {
		l.member("hits").raw("[")
		for position, hit := range l.hits() {
			l.separate(position, ",").raw("\n    {")
			l.jsonHit(hit)
		}
		l.separate(int(min(r.Listed, 1)), "\n  ").raw("]")
	}
	l.raw("\n}\n")
}

func (l *hitList) jsonHit(hit *Hit) {
	if l.query.Batch {
		l.raw(`"query": `).integer(int64(hit.Query)).raw(", ")
	}
	l.raw(`"index": `).integer(int64(hit.Index))
	l.optionalText("id", hit.ID)
	l.optionalText("layer", hit.Layer)
	l.optionalText("path", hit.Path)
	if hit.Label != nil {
		l.raw(`, "text": `).jsonString(hit.Label.Text)
	}
	if hit.NoGeometry {
		l.raw(`, "bbox": null`)
	} else {
		l.raw(`, "bbox": `).jsonBox(hit.Box)
	}
	l.optionalNumber("line", float64(hit.Line))
	separator, end := `, "properties": {`, "}"
	for column := range attributes(hit.Table) {
		l.raw(separator).jsonString(column.Name).raw(": ")
		switch value := column.Values[hit.Index]; {
		case value == "":
			l.raw("null")
		case column.Literal && jsontext.Value(value).IsValid():
			l.raw(value)
		default:
			l.jsonString(value)
		}
		separator, end = ", ", "}}"
	}
	l.raw(end)
}
