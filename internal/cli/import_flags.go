package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/textfile"
	"cantus/schema"
)

// readFlags say how a file of works is to be read, by any command that reads one.
type readFlags struct {
	encoding   string
	mapping    []string
	nameOrder  string
	people     []string
	publishers []string
	publisher  struct{ ipi, code, society, share string }
}

func (f *readFlags) attach(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.mapping, "map", nil, "read a column as a field: `HEADING=FIELD`; repeatable")
	flags.StringVar(&f.encoding, "encoding", "", "the files' `encoding`, if it cannot be detected")
	flags.StringVar(&f.nameOrder, "name-order", "", "the `order` of writers' whole names in an unknown layout: first-last or last-first")
	flags.StringArrayVar(&f.people, "person", nil, "the `name` of a writer who is only named like a company, or '*' for all; repeatable")
	flags.StringArrayVar(&f.publishers, "publisher", nil, "your own publisher's `name`, or the label of its party; repeatable")
	flags.StringVar(&f.publisher.ipi, "publisher-ipi", "", "the first one's IPI name `number`")
	flags.StringVar(&f.publisher.code, "publisher-code", "", "your own `code` for it")
	flags.StringVar(&f.publisher.society, "publisher-society", "", "its `society`")
	flags.StringVar(&f.publisher.share, "publisher-share", "50", "the `percentage` it takes of a controlled writer's manuscript share")
}

func (f *readFlags) options() (options source.Options, err error) {
	options.Encoding = f.encoding
	options.NameOrder = strings.ToLower(f.nameOrder)
	options.People = f.people
	if !slices.Contains([]string{"", source.FirstLast, source.LastFirst}, options.NameOrder) {
		return options, fmt.Errorf("--name-order is %s or %s, and not %q", source.FirstLast, source.LastFirst, f.nameOrder)
	}
	if options.Map, err = source.ParseMapping(f.mapping); err != nil {
		return options, err
	}
	if options.PublisherShare, err = schema.ParseShare(f.publisher.share); err != nil {
		return options, fmt.Errorf("--publisher-share: %w", err)
	}
	names := slices.DeleteFunc(convert(f.publishers, textfile.Clean), func(name string) bool { return name == "" })
	first := ""
	for i, name := range names {
		if i == 0 {
			first = name
		} else {
			options.OtherPublishers = append(options.OtherPublishers, &schema.Party{Name: name})
		}
	}
	options.Publisher, err = f.ownPublisher(first)
	return options, err
}

// ownPublisher returns the party that the publisher flags describe, or nil.
func (f *readFlags) ownPublisher(name string) (_ *schema.Party, err error) {
	given := f.publisher
	p := &schema.Party{Name: name, Code: textfile.Clean(given.code)}
	switch {
	case p.Name == "" && given.ipi+given.code+given.society != "":
		return nil, errors.New("give the publisher's name too, with --publisher")
	case p.Name == "":
		return nil, nil
	}
	if given.ipi != "" {
		if p.IPI, err = schema.ParseIPI(given.ipi); err != nil {
			return nil, fmt.Errorf("--publisher-ipi: %w", err)
		}
	}
	if given.society != "" {
		if p.Society, err = schema.ParseSociety(given.society); err != nil {
			return nil, fmt.Errorf("--publisher-society: %w", err)
		}
	}
	return p, nil
}
