package cwr

import "slices"

func needsDuration(category string) func(*inspection) {
	return func(in *inspection) {
		if in.kind.DistributionCategory == category && in.work.Duration == 0 {
			in.report(in.work.At("distribution_category"), "A work in the category %s needs a duration.", category)
		}
	}
}

func checkSeriousInstrumentation(in *inspection) {
	if in.kind.DistributionCategory == "SER" && len(in.work.Instrumentation) == 0 {
		in.report(in.work.At("distribution_category"), `A work in the category SER needs its instrumentation, such as ["SQU"] or ["PIA", "VLN"].`)
	}
}

func checkInstruments(in *inspection) {
	for _, code := range in.work.Instrumentation {
		if !slices.Contains(ensembles, code) && !slices.Contains(instruments, code) {
			in.report(in.work.At("instrumentation"), "%s is not one of CWR's codes for an instrument or an ensemble.", code)
		}
	}
}

func checkComponentCount(in *inspection) {
	if in.kind.CompositeType != "" && in.kind.ComponentCount < 2 {
		in.report(in.work.At("composite_type"), "A composite is made of at least two works. Give component_count, or list them all in derived_from.")
	}
}

func checkFilmMusic(in *inspection) {
	if o := in.work.Origin; in.kind.WorkType == "FM" && (o == nil || o.ProductionTitle == "") {
		in.report(in.work.At("work_type"), "A work of the type FM needs an origin block with a production_title.")
	}
}

func checkOrigin(in *inspection) {
	o := in.work.Origin
	if o == nil || o.Purpose+o.ProductionTitle+o.Library+o.CDIdentifier+o.Cut == "" {
		return
	}
	switch at := in.work.At("origin"); {
	case o.Purpose == "":
		in.report(at, "An origin needs its purpose.")
	case o.Purpose == "LIB" && (o.Library == "" || o.CDIdentifier == ""):
		in.report(at, "A library work needs both library and cd_identifier. For a library without discs, any word will do as the identifier.")
	case (o.Purpose == "FIL" || o.Purpose == "TEL") && o.ProductionTitle == "":
		in.report(at, "Music for film or television needs a production_title.")
	case o.ProductionTitle == "" && o.Library == "":
		in.report(at, "An origin needs a production_title or a library.")
	}
}
