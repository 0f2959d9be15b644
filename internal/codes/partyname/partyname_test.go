package partyname

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLooksLikeCompany(t *testing.T) {
	const companies = "SONGS OF NORTH STAR|North Star Music|Music|North Star, Inc.|Éditions du Nord|Nordstern Musikverlag|Nord GmbH|Norte S.A.|NORTE S.L.|" +
		"Edizioni Stella|Stella S.r.l.|Editora Estrela Ltda|Noord B.V.|Norr AB|Nordlys Musikkforlag|Roy & Co|Boréale Ltée|北星音楽出版|주식회사 북극성|ООО Север"
	for name := range strings.SplitSeq(companies, "|") {
		assert.True(t, LooksLikeCompany(name), name)
	}
	const people = "Ada Roy|MUSIC, ADA|Ada Musić|Song Min-ho|ANA DE SA|Ana de Sá|Ben Co|ROY, A.B.|A.G. Cook|Ab Baars|Vince Publicover|Lincoln Inch|Ben Li Jr.|山田 太郎"
	for name := range strings.SplitSeq(people, "|") {
		assert.False(t, LooksLikeCompany(name), name)
	}
}

func TestSimilar(t *testing.T) {
	for pair, want := range map[string]bool{
		"North Star Music|South Sea Music": false, "Songs of Roy|Songs of Li": false, "Éditions du Nord|Editions du Sud": false,
		"Nord GmbH|Süd GmbH": false, "Norte S.A.|Sur S.A.": false, "J Music|K Music": false, "Music Ltd|Publishing Inc": false,
		"Ada de Roy|Ben de Li": false, "Ada Roy Jr|Ben Li Jr": false, "A. Roy|A. Li": false,
		"North Star Music|NORTHSTAR PUBLISHING": true, "A.B.C. Music|ABC Music Ltd": true, "Boréale Music|Boreale": true, "The Music Company|THE MUSIC COMPANY": true,
		"Ada Roy|A.Roy": true, "Minh Le|M. Le": true, "Søren Ek|SOREN EKK": true, "王 明|王 小明": true,
	} {
		a, b, _ := strings.Cut(pair, "|")
		assert.Equal(t, want, Similar(a, b), pair)
		assert.Equal(t, want, Similar(b, a), pair)
	}
}
