package importer

import (
	"fmt"
	"testing"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// fuzzImport holds any input to the promises of an import: every work is
// accounted for, the result loads, and a repeat changes nothing.
func fuzzImport(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	scratch := f.TempDir()
	f.Fuzz(func(t *testing.T, data string) {
		b := newBench(t, scratch, "")
		b.options.CodePrefix = "X"
		b.read = source.Options{Publisher: &schema.Party{Name: "North", Code: "P1"}, PublisherShare: 50 * schema.Percent}
		if _, err := b.open(data); err == nil {
			b.run(data)
		}
	})
}

func FuzzSpreadsheet(f *testing.F) {
	fuzzImport(f,
		"Code,Title,Writer,IPI,Writer ID,PRO,Role,Share\n1,A,Ada Roy,199,W1,101,CA,50\n1,A,Li,,W2,,C,50\n2,B,Li,297,,99,A,1\n,C,Ada Roy,,,21,,100%",
		"Titre;ISWC;ISRC;Durée;Alt title;Artist;Auteur;Part;Éditeur;Part éditeur\n\"É;\";T0345246801;CAAAA2600001;3:30;B;C;Roy;0,5;North;50 %",
		"Submitter Work ID,Work Title,Writer LN 1,Writer Share 1,1st Controlled Pub IPI Name# or Internal ID for Writer 1,"+
			"Original Pub Name 1,Original Pub World Own Share 1,Original Pub Internal ID 1,1st AM/Sub Pub Name 1,1st AM/Sub Pub Territory Code 1,"+
			"1st AM/Sub Pub Collect Share 1\nA,T,Roy,100,P,West,100,P,South,US,100\nB,U,Roy,50,,South,50,Q",
		"Code\tTitle\tWriter 1 Last\tWriter 1 Share\tWriter 1 Controlled\tWriter 2 Last\tWriter 2 Share\tLibrary\tOriginal Title\nA\tT\tRoy\t.5\tY\tRoy\t.5\tL\tO",
	)
}

func FuzzCWR(f *testing.F) {
	line := func(kind, layout string, fields ...any) string {
		return kind + "0000000000000000" + fmt.Sprintf(layout, fields...) + "\n"
	}
	work := line("NWR", "%-62s%-14sT0345246801", "AURORA", "007") +
		line("SPU", "01%-9s%-46s%-11s%-25s10105000", "P1", "NORTH", "E", "00000000297") +
		line("SPU", "01%-9s%-46sSE", "P2", "SOUTH") + line("SPT", "%-15s%-15sI2136", "P2", "05000") +
		line("SWR", "%-9s%-76s%-11s0000000019910105000", "W1", "ROY", "CA") + line("PWR", "%-82sW1", "P1") +
		line("ALT", "LIGHTS") + line("PER", "BAND") + line("ORN", "FILNIGHT") + line("VER", "DAWN")
	fuzzImport(f, work, "HDRSO000000101SOCAN\n"+line("ACK", "%138sAS", "")+line("MSG", "F")+work+"GRT\nREV"+work[3:]+"TRL")
}
