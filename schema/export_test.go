package schema

// ThroughCache returns a work as it is read back from the cache, with its parties.
func ThroughCache(w *Work) *Work {
	writer := new(codec)
	writer.declarations(&declarations{works: []*Work{w}, parties: w.Parties()})

	var read file
	reader := &codec{reading: true, in: string(writer.out), standIns: new(standIns)}
	reader.declarations(&read.declarations)
	link(new(Catalog), []*file{&read})
	return read.works[0]
}
