package downloads

import (
	"fmt"
	"strings"
)

// Party is a person, who has a Last name, or a company, which has a Name.
type Party struct {
	First, Last, Name string
	// IPI has eleven digits, or is empty.
	IPI string
	// Society is a name, such as ASCAP, or empty for none.
	Society string
	// Number is the party's in a society's own records.
	Number int
}

// FullName is the company's name, or the person's first and last names.
func (p Party) FullName() string { return strings.TrimSpace(p.Name + p.First + " " + p.Last) }

// Ours is the publisher whose catalogue this is.
var Ours = Party{Name: "North Star Music", IPI: ipi(7_200_001), Society: "ASCAP", Number: 1}

// Each kind of party is numbered from one of these.
const (
	administratorNumbers = 100
	publisherNumbers     = 1000
	writerNumbers        = 100_000
)

var (
	firstNames = strings.Fields(`Ada Ben Cleo Dario Edith Farid Gwen Hugo Ines Jonas Kira Luis Mona Nils Olga Pablo
		Quinn Rosa Sami Tessa Ugo Vera Wade Ximena Yusuf Zora Amos Bruna Cyrus Delia Emil Flora`)
	stems = strings.Fields(`Ash Black Brad Cald Carr Dun East Fair Farn Glad Green Hal Hart Haw Kings Lang Lind Mar Mill Nor
		Oak Pem Rad Red Ros Sand Shel Stan Stock Thorn Under Wake Wal War West Whit Win Wood Wy Yar`)
	endings = strings.Fields(`berg born bridge brook burn bury by combe cott croft dale den field ford gate grove ham hill holm house
		hurst lake land ley low man mere mont moor ridge shaw smith stead stone ton wall well wick win worth`)
	societies = strings.Fields("ASCAP ASCAP ASCAP BMI BMI BMI SESAC SOCAN PRS GEMA SACEM")

	moods = strings.Fields(`Amber Ancient Bitter Blue Brave Bright Broken Burning Careless Cold Crooked Distant Electric Empty Endless Fading
		Falling Final Frozen Gentle Golden Heavy Hidden Hollow Honest Idle Lonely Lost Lucky Midnight Narrow Northern Open Pale Paper Quiet
		Restless Rusty Sacred Scarlet Secret Silent Silver Sleepless Slow Stolen Sudden Sweet Tender Velvet Wandering Wild Winter`)
	things = strings.Fields(`Anchor Angel Avenue Bell Bridge Candle Canyon Carousel Compass Crown Dancer Daylight Desert Diamond Dream Echo
		Engine Feather Fever Fire Garden Ghost Harbour Heart Highway Horizon Island Lantern Letter Meadow Mirror Moon Morning Mountain Ocean
		Orchard Parade Promise Radio Rain River Road Rose Shadow Signal Station Storm Stranger Summer Thunder Tide Train Valley Window Wire`)
	forms = strings.Fields(`Anthem Ballad Blues Boogie Calypso Carol Chant Chorale Dance Dirge Elegy Fanfare Fugue Groove Hymn Jig Lament
		Lullaby March Medley Melody Minuet Nocturne Overture Polka Prelude Rag Reel Refrain Requiem Reverie Rhapsody Rumba Samba Serenade
		Shanty Shuffle Sonata Stomp Swing Tango Waltz`)
)

// title is different for each of 125,000 numbers in a row.
func title(number int) string {
	text := moods[number%len(moods)] + " " + things[number%len(things)]
	// The two lists' lengths have no common factor, so all their pairs come round.
	if round := number / (len(moods) * len(things)) % (len(forms) + 1); round > 0 {
		text += " " + forms[round-1]
	}
	return text
}

// surname is different for each of 1,600 numbers in a row.
func surname(number int) string {
	return stems[number%len(stems)] + endings[(number+number/len(stems))%len(endings)]
}

// person has a name of its own for each number below 51,200. Some names are of the
// kinds that are hard to divide, and a few people have no IPI number or no society.
func person(number int) Party {
	p := Party{
		First:   firstNames[(number+number/1600)%len(firstNames)],
		Last:    surname(number),
		IPI:     ipi(5_000_000 + number),
		Society: societies[number%len(societies)],
		Number:  writerNumbers + number,
	}
	switch number % 37 {
	case 3, 14, 25:
		p.First += " Lee"
	case 7:
		p.Last += " Vega"
	case 11:
		p.Last = "Van " + p.Last
	case 18:
		p.Last += " Jr"
	case 30:
		p.IPI = ""
		p.Society = ""
	}
	return p
}

// publisherOf returns the publisher that a writer has where it is not [Ours].
func publisherOf(writer int) Publisher {
	number := writer % 1500
	p := Publisher{Party: Party{
		Name:    surname(number) + []string{" Music", " Songs", " Publishing, Inc."}[number%3],
		IPI:     ipi(7_300_000 + number),
		Society: societies[number%len(societies)],
		Number:  publisherNumbers + number,
	}}
	if number%4 == 0 {
		number %= 7
		p.Administrator = Party{Name: things[number] + " Rights Admin", IPI: ipi(7_400_000 + number), Society: "ASCAP", Number: administratorNumbers + number}
	}
	return p
}

func ipi(number int) string {
	digits := fmt.Sprintf("%09d", number)
	sum := 0
	for i, digit := range digits {
		sum += (10 - i) * int(digit-'0')
	}
	return fmt.Sprintf("%s%02d", digits, (101-sum%101)%101%100)
}
