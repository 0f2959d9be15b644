package schema

import (
	"fmt"
	"slices"
	"strconv"
)

// The territories that are written by name. Any other is written as its code.
const (
	World  = "World"
	US     = "US"
	Canada = "Canada"
)

var territoryNames = map[string]string{
	"WORLD": World, "MONDE": World, "2136": World,
	"US": US, "USA": US, "UNITEDSTATES": US, "840": US,
	"CANADA": Canada, "CA": Canada, "124": Canada,
}

// ParseTerritory reads World, US, Canada or a CISAC territory code.
func ParseTerritory(text string) (string, error) {
	s := compact(text)
	code, err := strconv.Atoi(s)
	if err == nil {
		s = strconv.Itoa(code)
	}
	if name, ok := territoryNames[s]; ok {
		return name, nil
	}
	if _, ok := slices.BinarySearch(territoryCodes, code); !ok || err != nil {
		return "", fmt.Errorf("%q is not a territory; use World, US, Canada or a CISAC territory code, such as 250 for France", text)
	}
	return s, nil
}

// territoryCodes are those that SOCAN's specification lists, in order.
var territoryCodes = []int{
	4, 8, 12, 20, 24, 28, 31, 32, 36, 40, 44, 48, 50, 51, 52, 56, 64, 68, 70, 72, 76, 84, 90, 96, 100, 104, 108,
	112, 116, 120, 124, 132, 140, 144, 148, 152, 156, 158, 170, 174, 178, 180, 188, 191, 192, 196, 200, 203, 204,
	208, 212, 214, 218, 222, 226, 230, 231, 232, 233, 242, 246, 250, 258, 262, 266, 268, 270, 276, 278, 280, 288,
	296, 300, 308, 320, 324, 328, 332, 336, 340, 344, 348, 352, 356, 360, 364, 368, 372, 376, 380, 384, 388, 392,
	398, 400, 404, 408, 410, 414, 417, 418, 422, 426, 428, 430, 434, 438, 440, 442, 450, 454, 458, 462, 466, 470,
	478, 480, 484, 492, 496, 498, 499, 504, 508, 512, 516, 520, 524, 528, 540, 548, 554, 558, 562, 566, 578, 583,
	584, 585, 586, 591, 598, 600, 604, 608, 616, 620, 624, 626, 630, 634, 642, 643, 646, 659, 662, 670, 674, 678,
	682, 686, 688, 690, 694, 702, 703, 704, 705, 706, 710, 716, 720, 724, 732, 736, 740, 748, 752, 756, 760, 762,
	764, 768, 776, 780, 784, 788, 792, 795, 798, 800, 804, 807, 810, 818, 826, 834, 840, 854, 858, 860, 862, 882,
	886, 887, 890, 891, 894, 2100, 2101, 2102, 2103, 2104, 2105, 2106, 2107, 2108, 2109, 2110, 2111, 2112, 2113,
	2114, 2115, 2116, 2117, 2118, 2119, 2120, 2121, 2122, 2123, 2124, 2125, 2126, 2127, 2128, 2129, 2130, 2131,
	2132, 2133, 2134, 2136,
}
