// Package source reads the files in which publishers keep their catalogues, and
// gives each work as the file has it. It knows nothing of the catalogue that
// the works are going into.
package source

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/internal/format/sheet"
	"cantus/internal/format/textfile"
	"cantus/schema"
)

// MaxWorks is the most that one file may hold.
const MaxWorks = 2_000_000

// NoSociety is the society of a party that a file says has none. The empty
// society is that of a party about which the file does not say.
const NoSociety schema.Society = "099"

// Options say what a file cannot say for itself.
type Options struct {
	// Encoding is that of a text file. It is detected if this is empty.
	Encoding string
	// Map gives the fields of headings that are not recognised.
	Map Mapping
	// Publisher is the user's own. It is controlled wherever a file does not
	// say, and publishes the controlled writers of a file without publishers.
	Publisher *schema.Party
	// OtherPublishers are the user's too, and controlled in the same way.
	OtherPublishers []*schema.Party
	// PublisherShare is how much of such a writer's share it takes.
	PublisherShare schema.Share
	// NameOrder is [FirstLast] or [LastFirst], or empty if the user has not said.
	NameOrder string
	// People are the names of writers who only look like companies. "*" is all of them.
	People []string
	// KeepSharedIPIs leaves a download's party with an IPI number that is another's.
	// An import cannot declare that, but a comparison must see it.
	KeepSharedIPIs bool
}

// File is the works of one file, and what is to be said about them all.
type File struct {
	Name   string
	Format string
	// Society is the one whose download the file is, or empty for any other file.
	// Each draft then has that society's number among its work's WorkNumbers.
	Society schema.Society
	Drafts  []Draft
	Notes   []Note
	// Columns says how each column of the sheets was understood. CWR has none.
	Columns []Column

	parties   map[schema.Party]*schema.Party
	societies map[string]schema.Society
	// noteIndex holds the index in Notes of each text.
	noteIndex map[string]int

	hasKnownLayout bool
	// accounts are the members for whom a download was made.
	accounts []string
	// ours are the file's parties that are the user's, and namesPublisher is set if
	// the user has said so.
	ours           []*schema.Party
	namesPublisher bool
	// ownFlags has, for each publisher that is taken for the user's, the flags that name it.
	ownFlags []string
	// notesBeforeControl counts the notes that [File.control] did not make.
	notesBeforeControl int
}

// Note is something that was converted, assumed or left out.
type Note struct {
	Text string
	// Count is how many works the note applies to, and First is where the first
	// of them is. Both are zero for a note on the file as a whole.
	Count int
	First string
}

// Read reads a file, whichever of the formats it is in.
func Read(path string, options Options) (*File, error) {
	data, closer, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer closer.Close()
	f := newFile(path)
	if err := f.read(data, options); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func newFile(name string) *File {
	return &File{
		Name: name, parties: make(map[schema.Party]*schema.Party),
		societies: make(map[string]schema.Society), noteIndex: make(map[string]int),
	}
}

func (f *File) read(data *io.SectionReader, options Options) error {
	if sheet.IsWorkbook(data) {
		sheets, err := sheet.Workbook(data)
		if err != nil {
			return err
		}
		return f.readSheets(sheets, options)
	}
	text, err := textfile.Decode(data, options.Encoding)
	if err != nil {
		return err
	}
	if text.Assumed != "" {
		f.note("", text.Assumed)
	}
	if cwr.Is(text) {
		return f.readCWR(text)
	}
	return f.readSheets([]sheet.Sheet{sheet.Delimited(text)}, options)
}

var errTooManyWorks = fmt.Errorf("there are more works than the limit of %d million; split the file", MaxWorks/1_000_000)

// note counts one more place to which a text applies. An empty place means the
// file as a whole.
func (f *File) note(where, text string) {
	i, ok := f.noteIndex[text]
	if !ok {
		i = len(f.Notes)
		f.noteIndex[text] = i
		f.Notes = append(f.Notes, Note{Text: text, First: where})
	}
	if where != "" {
		f.Notes[i].Count++
	}
}

// party returns the same pointer for every party that is spelt alike, so that
// the importer matches each spelling only once.
func (f *File) party(p schema.Party) *schema.Party {
	shared := f.parties[p]
	if shared == nil {
		shared = new(p)
		f.parties[p] = shared
	}
	return shared
}

// society parses a society's name or code. It caches the result, because a file
// names the same few again and again.
func (f *File) society(text string) (society schema.Society, err error) {
	society, known := f.societies[text]
	if known {
		return society, nil
	}
	society, err = parseSociety(text)
	if err == nil {
		f.societies[strings.Clone(text)] = society
	}
	return society, err
}

// maxList is the longest list that a catalogue holds. Lists stop one past it,
// which is enough for the work to be refused.
const maxList = 1000

// appendNew adds an item to a list, unless it is empty or there already.
func appendNew[T comparable](list []T, item T) []T {
	var none T
	if item == none || len(list) > maxList || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
