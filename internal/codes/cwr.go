package codes

// The tables that come from CWR.
var (
	// Languages are CISAC's, which keep some codes that ISO 639 has replaced.
	Languages = Table{what: "language", aliases: map[string]string{"HE": "IW", "ID": "IN", "JV": "JW", "YI": "JI"}, Codes: []string{
		"AA", "AB", "AF", "AM", "AR", "AS", "AY", "AZ", "BA", "BE", "BG", "BH", "BI", "BN", "BO", "BR", "CA", "CO", "CS",
		"CY", "DA", "DE", "DZ", "EL", "EN", "EO", "ES", "ET", "EU", "FA", "FI", "FJ", "FO", "FR", "FY", "GA", "GD", "GL",
		"GN", "GU", "HA", "HI", "HR", "HU", "HW", "HY", "IA", "IE", "IK", "IN", "IS", "IT", "IW", "JA", "JI", "JW", "KA",
		"KK", "KL", "KM", "KN", "KO", "KS", "KU", "KY", "LA", "LN", "LO", "LT", "LV", "MG", "MI", "MK", "ML", "MN", "MO",
		"MR", "MS", "MT", "MY", "NA", "ND", "NE", "NL", "NO", "NS", "OC", "OM", "OR", "PA", "PL", "PM", "PS", "PT", "QU",
		"RM", "RN", "RO", "RU", "RW", "SA", "SD", "SG", "SH", "SI", "SK", "SL", "SM", "SN", "SO", "SQ", "SR", "SS", "ST",
		"SU", "SV", "SW", "TA", "TE", "TG", "TH", "TI", "TK", "TL", "TN", "TO", "TR", "TS", "TT", "TW", "UK", "UR", "UZ",
		"VE", "VI", "VO", "WO", "XH", "YO", "ZH", "ZU",
	}}

	DistributionCategories = Table{
		what:    "distribution category",
		Codes:   []string{"POP", "SER", "JAZ", "UNC"},
		aliases: map[string]string{"POPULAR": "POP", "SERIOUS": "SER", "JAZZ": "JAZ", "UNCLASSIFIED": "UNC"},
	}

	WorkTypes = Table{what: "work type", Codes: []string{
		"AC", "AL", "AM", "AR", "BD", "BG", "BL", "CC", "CD", "CL", "CT", "DN", "FK", "FM", "JG", "JZ", "LA", "LN", "NA",
		"OP", "PK", "PP", "RB", "RK", "RP", "SD", "SG", "SY", "TA",
	}}

	TextMusicRelationships = Table{what: "relationship of text and music", Codes: []string{"MUS", "MTX", "TXT", "MTN"}}

	MusicArrangements = Table{what: "kind of arrangement", Codes: []string{"NEW", "ARR", "ADM", "UNS", "ORI"}}

	LyricAdaptations = Table{what: "kind of lyric adaptation", Codes: []string{"NEW", "MOD", "NON", "ORI", "REP", "ADL", "UNS", "TRA"}}

	CompositeTypes = Table{what: "composite type", Codes: []string{"COS", "MED", "POT", "UCO"}}

	ExcerptTypes = Table{what: "excerpt type", Codes: []string{"MOV", "UEX"}}

	AgreementTypes = Table{what: "type of agreement", Codes: []string{"OS", "OG", "PS", "PG"}}
)
