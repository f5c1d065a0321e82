package sourcemap

// Compose maps the output of two transforms in a row back to the input of the
// first. What either of them generated from nothing is left unmapped.
func Compose(second, first *Map) *Map {
	m := &Map{Sources: first.Sources, Names: append(append([]string{}, first.Names...), second.Names...)}
	for _, s := range second.Segments {
		origin, ok := first.Find(s.SourceLine, s.SourceColumn)
		if !ok {
			continue
		}
		if origin.Name < 0 || origin.Column != s.SourceColumn {
			if origin.Name = s.Name; s.Name >= 0 {
				origin.Name += int32(len(first.Names))
			}
		}
		origin.Line, origin.Column = s.Line, s.Column
		m.Segments = append(m.Segments, origin)
	}
	return m
}
