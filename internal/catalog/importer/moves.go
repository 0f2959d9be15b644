package importer

// followMoves gives each input that has a work's old code the present one. A society's
// download goes on using the old code, and must not bring the work in twice.
func (im *importer) followMoves(inputs []*inputWork) {
	for _, input := range inputs {
		if input.Work == nil {
			continue
		}
		if code := im.Catalog.PresentCode(input.Work.Code); code != input.Work.Code {
			input.warn("a moved block has changed the code %s to %s, so this is taken for that work", input.Work.Code, code)
			input.Work.Code = code
		}
	}
}
