package cwr

// This file names the fields of layouts.txt that Cantus reads or writes.

// The fields of HDR, GRH, GRT and TRL, which frame the transactions.
var (
	SenderType        = field("HDR", "sender_type")
	SenderID          = field("HDR", "sender_id")
	SenderName        = field("HDR", "sender_name")
	Created           = field("HDR", "creation_date").through(field("HDR", "creation_time"))
	longSenderID      = SenderType.through(SenderID)
	ediVersion        = field("HDR", "edi_version")
	transmitted       = field("HDR", "transmission_date")
	fileVersion       = field("HDR", "cwr_version")
	fileRevision      = field("HDR", "cwr_revision")
	software          = field("HDR", "software")
	groupType         = field("GRH", "transaction_type")
	groupID           = field("GRH", "group_id")
	groupVersion      = field("GRH", "version")
	endedGroupID      = field("GRT", "group_id")
	groupTransactions = field("GRT", "transaction_count")
	groupRecords      = field("GRT", "record_count")
	fileGroups        = field("TRL", "group_count")
	fileTransactions  = field("TRL", "transaction_count")
	fileRecords       = field("TRL", "record_count")
)

// The fields of NWR, REV, ISW and EXC. Every record of a transaction is numbered as these are, and
// ALT, VER, EWT and COM have their titles in the same columns.
var (
	transactionNumber     = field("NWR", "transaction_sequence")
	recordNumber          = field("NWR", "record_sequence")
	Title                 = field("NWR", "title")
	WorkLanguage          = field("NWR", "language")
	WorkCode              = field("NWR", "submitter_work_id")
	WorkISWC              = field("NWR", "iswc")
	DistributionCategory  = field("NWR", "distribution_category")
	WorkDuration          = field("NWR", "duration")
	Recorded              = field("NWR", "recorded")
	TextMusicRelationship = field("NWR", "text_music_relationship")
	CompositeType         = field("NWR", "composite_type")
	VersionType           = field("NWR", "version_type")
	ExcerptType           = field("NWR", "excerpt_type")
	MusicArrangement      = field("NWR", "music_arrangement")
	LyricAdaptation       = field("NWR", "lyric_adaptation")
	WorkType              = field("NWR", "work_type")
	GrandRights           = field("NWR", "grand_rights")
	ComponentCount        = field("NWR", "component_count")
)

// The fields of SPU and OPU.
var (
	PublisherChain              = field("SPU", "chain_number")
	PublisherCode               = field("SPU", "party_id")
	PublisherName               = field("SPU", "name")
	PublisherUnknown            = field("SPU", "unknown")
	PublisherRole               = field("SPU", "role")
	PublisherIPI                = field("SPU", "ipi_name")
	PublisherSubmitterAgreement = field("SPU", "submitter_agreement")
	PublisherSociety            = field("SPU", "pr_society")
	PublisherShare              = field("SPU", "pr_ownership")
	PublisherMechanicalSociety  = field("SPU", "mr_society")
	PublisherMechanical         = field("SPU", "mr_ownership")
	PublisherSyncSociety        = field("SPU", "sr_society")
	PublisherSync               = field("SPU", "sr_ownership")
	PublisherRefusal            = field("SPU", "first_recording_refusal")
	PublisherAgreement          = field("SPU", "society_agreement")
	PublisherAgreementType      = field("SPU", "agreement_type")
)

// The fields of SPT and OPT.
var (
	CollectorCode        = field("SPT", "party_id")
	CollectionShare      = field("SPT", "pr_collection")
	CollectionMechanical = field("SPT", "mr_collection")
	CollectionSync       = field("SPT", "sr_collection")
	Inclusion            = field("SPT", "include_exclude")
	Territory            = field("SPT", "territory")
	SharesChange         = field("SPT", "shares_change")
	TerritoryNumber      = field("SPT", "sequence")
)

// The fields of SWR and OWR.
var (
	WriterCode              = field("SWR", "party_id")
	WriterLastName          = field("SWR", "last_name")
	WriterFirstName         = field("SWR", "first_name")
	WriterUnknown           = field("SWR", "unknown")
	WriterRole              = field("SWR", "role")
	WriterIPI               = field("SWR", "ipi_name")
	WriterSociety           = field("SWR", "pr_society")
	WriterShare             = field("SWR", "pr_ownership")
	WriterMechanicalSociety = field("SWR", "mr_society")
	WriterMechanical        = field("SWR", "mr_ownership")
	WriterSyncSociety       = field("SWR", "sr_society")
	WriterSync              = field("SWR", "sr_ownership")
	WriterRefusal           = field("SWR", "first_recording_refusal")
)

// The fields of SWT and OWT.
var (
	WriterCollectorCode        = field("SWT", "party_id")
	WriterCollectionShare      = field("SWT", "pr_collection")
	WriterCollectionMechanical = field("SWT", "mr_collection")
	WriterCollectionSync       = field("SWT", "sr_collection")
	WriterInclusion            = field("SWT", "include_exclude")
	WriterTerritory            = field("SWT", "territory")
	WriterSharesChange         = field("SWT", "shares_change")
	WriterTerritoryNumber      = field("SWT", "sequence")
)

// The fields of PWR.
var (
	LinkPublisher          = field("PWR", "publisher_party_id")
	LinkPublisherName      = field("PWR", "publisher_name")
	LinkSubmitterAgreement = field("PWR", "submitter_agreement")
	LinkAgreement          = field("PWR", "society_agreement")
	LinkWriter             = field("PWR", "writer_party_id")
	LinkChain              = field("PWR", "chain_number")
)

// The fields of ALT and PER.
var (
	AlternateTitle     = field("ALT", "title")
	TitleType          = field("ALT", "title_type")
	TitleLanguage      = field("ALT", "language")
	PerformerLastName  = field("PER", "last_name")
	PerformerFirstName = field("PER", "first_name")
)

// The fields of VER, EWT and COM. All three have the ISWC in the same columns.
var (
	OriginalTitle      = field("VER", "title")
	SourceISWC         = field("VER", "iswc")
	OriginalLastName1  = field("VER", "writer1_last_name")
	OriginalFirstName1 = field("VER", "writer1_first_name")
	OriginalLastName2  = field("VER", "writer2_last_name")
	OriginalFirstName2 = field("VER", "writer2_first_name")
	OriginalCode       = field("VER", "submitter_work_id")
	EntireTitle        = field("EWT", "title")
	EntireISWC         = field("EWT", "iswc")
	EntireCode         = field("EWT", "submitter_work_id")
	ComponentTitle     = field("COM", "title")
	ComponentISWC      = field("COM", "iswc")
	ComponentCode      = field("COM", "submitter_work_id")
	ComponentLastName  = field("COM", "writer1_last_name")
)

// The fields of REC.
var (
	RecordingReleased        = field("REC", "release_date")
	RecordingDuration        = field("REC", "duration")
	RecordingAlbum           = field("REC", "album_title")
	RecordingLabel           = field("REC", "album_label")
	RecordingCatalogueNumber = field("REC", "catalogue_number")
	RecordingEAN             = field("REC", "ean")
	RecordingISRC            = field("REC", "isrc")
	RecordingFormat          = field("REC", "format")
	RecordingTechnique       = field("REC", "technique")
	RecordingTitle           = field("REC", "recording_title")
	RecordingArtist          = field("REC", "display_artist")
	RecordingISRCValidity    = field("REC", "isrc_validity")
)

// The fields of ORN.
var (
	Purpose         = field("ORN", "purpose")
	ProductionTitle = field("ORN", "production_title")
	CDIdentifier    = field("ORN", "cd_identifier")
	Cut             = field("ORN", "cut_number")
	Library         = field("ORN", "library")
	CueUse          = field("ORN", "bltvr")
)

// The fields of INS, IND and XRF.
var (
	StandardInstrumentation = field("INS", "standard_instrumentation")
	Instrument              = field("IND", "instrument")
	ReferenceIssuer         = field("XRF", "organisation")
	ReferenceID             = field("XRF", "identifier")
	ReferenceType           = field("XRF", "identifier_type")
	ReferenceValidity       = field("XRF", "validity")
)

// The fields of ACK and MSG.
var (
	AckOriginalCreated     = field("ACK", "original_creation_date").through(field("ACK", "original_creation_time"))
	AckOriginalGroup       = field("ACK", "original_group_id")
	AckOriginalTransaction = field("ACK", "original_transaction_sequence")
	AckOriginalType        = field("ACK", "original_transaction_type")
	AckTitle               = field("ACK", "title")
	AckWorkCode            = field("ACK", "submitter_work_id")
	AckSocietyCode         = field("ACK", "recipient_work_id")
	AckDate                = field("ACK", "processing_date")
	AckStatus              = field("ACK", "status")
	MessageSeverity        = field("MSG", "severity")
	MessageRecordType      = field("MSG", "original_record_type")
	MessageLevel           = field("MSG", "level")
	MessageRule            = field("MSG", "rule_number")
	MessageText            = field("MSG", "text")
)
