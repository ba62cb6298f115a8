package pointindex

// scanBlock is how many rows pass through the columns together: their list stays in the cache.
const scanBlock = 1024

// Scan calls yield with the id of each point in q, in rising order, until it returns false.
// It uses no index, which is the fastest way to answer a few queries.
func (p Points) Scan(q Query, yield func(id int) bool) error {
	n, err := p.rows()
	if err != nil {
		return err
	}
	if err := p.axes().checkQuery(q); err != nil {
		return err
	}
	var buffer [scanBlock]uint16
	for start := 0; start < n; start += scanBlock {
		for _, row := range p.scanRows(q, start, min(start+scanBlock, n), &buffer) {
			if !yield(start + int(row)) {
				return nil
			}
		}
	}
	return nil
}

// scanRows returns the matches in [start, end), counted from start. Each column is read only
// at the rows that the columns before it left.
func (p Points) scanRows(q Query, start, end int, buffer *[scanBlock]uint16) []uint16 {
	rows := buffer[:end-start]
	if len(q.Numbers) > 0 {
		rows = selectNumbers(p.Numbers[0][start:end], q.Numbers[0], buffer)
	} else {
		for i := range rows {
			rows[i] = uint16(i)
		}
	}
	for axis := 1; axis < len(q.Numbers) && len(rows) > 0; axis++ {
		rows = keepNumbers(p.Numbers[axis][start:end], q.Numbers[axis], rows)
	}
	for axis, r := range q.Texts {
		rows = keepTexts(p.Texts[axis][start:end], r, rows)
	}
	return rows
}

func selectNumbers(column []float64, r Range, buffer *[scanBlock]uint16) []uint16 {
	var kept uint64
	for row, x := range column {
		buffer[kept%scanBlock] = uint16(row)
		kept += bit(x >= r.Low) & bit(x <= r.High)
	}
	return buffer[:kept]
}

func keepNumbers(column []float64, r Range, rows []uint16) []uint16 {
	var kept uint64
	for _, row := range rows {
		x := column[row]
		rows[kept] = row
		kept += bit(x >= r.Low) & bit(x <= r.High)
	}
	return rows[:kept]
}

func keepTexts(column []string, r TextRange, rows []uint16) []uint16 {
	var kept uint64
	for _, row := range rows {
		rows[kept] = row
		kept += bit(r.holds(column[row]))
	}
	return rows[:kept]
}
