package lp

// A matrix holds the rows, each with its logical at -1, so that all sum to zero.
// Frozen columns outside the basis are left out, and their part is in constant.
type matrix struct {
	byRow, byColumn lines
	constant        []float64 // by row
}

func (s *Solver) buildMatrix() {
	m, st := &s.matrix, &s.state
	m.byRow.reset()
	m.constant = zeroed(m.constant, len(s.rows))
	for i, r := range s.rows {
		for _, t := range r.Terms {
			if s.frozen[t.Column] && !st.basic[t.Column] {
				m.constant[i] += float64(float64(t.Coefficient) * st.lower[t.Column])
			} else {
				m.byRow.entries = append(m.byRow.entries, entry{t.Column, float64(t.Coefficient)})
			}
		}
		m.byRow.entries = append(m.byRow.entries, entry{variable(len(s.costs) + i), -1})
		m.byRow.close()
		s.work += int64(len(r.Terms))
	}
	m.byColumn.transpose(&m.byRow, len(st.value), s.Threads)
	s.work += entryWork * int64(len(m.byRow.entries))
}
