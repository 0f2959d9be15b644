package socan

import (
	"slices"
	"strconv"

	"cantus/schema"
)

// listedSocieties are the ranges of the society codes in SOCAN's specification,
// which is older than CISAC's list.
var listedSocieties = [][2]int{
	{1, 99}, {101, 161}, {169, 169}, {171, 171}, {174, 174}, {176, 177}, {179, 180}, {183, 183}, {189, 189},
	{195, 195}, {199, 204}, {209, 209}, {212, 216}, {219, 219}, {223, 223}, {225, 227}, {231, 231}, {234, 235},
	{237, 238}, {240, 240}, {242, 242}, {244, 244}, {246, 246}, {248, 251}, {253, 253}, {256, 261}, {265, 265},
	{268, 271}, {273, 273}, {308, 308}, {319, 319},
}

// unlistedTerritories are the countries that the specification lacks: Macao,
// South Sudan, and Sudan since 2011.
var unlistedTerritories = []string{"446", "728", "729"}

// checkSociety only warns, because the party's society is what it is, and the
// work could otherwise never be registered.
func (c *checker) checkSociety(p *schema.Party) {
	if slices.Contains(homeSocieties, p.Society) {
		return
	}
	code, _ := strconv.Atoi(p.Society.Code())
	if !slices.ContainsFunc(listedSocieties, func(r [2]int) bool { return r[0] <= code && code <= r[1] }) {
		c.warnings = append(c.warnings, p.Place.At("society").Warnf("Society that SOCAN may not know",
			"SOCAN's specification does not list %s. Its code, %s, is sent.", p.Society.Name(), p.Society.Code()))
	}
}
