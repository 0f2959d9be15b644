package schema

import (
	"fmt"
	"strconv"
	"strings"

	"cantus/internal/suggest"
)

// Society is a CISAC society code, as three digits. The empty Society is none.
type Society string

// noSociety is the code of NS, which stands for no society.
const noSociety = 99

// ParseSociety reads a society's name or code, or both as in "101 - SOCAN".
func ParseSociety(text string) (Society, error) {
	s := compact(text)
	name := strings.TrimLeft(s, "0123456789")
	number, _ := strconv.Atoi(s[:len(s)-len(name)])
	if name == "NOSOCIETY" {
		name = "NS"
	}
	named := 0
	for code, known := range societyNames {
		if name != "" && known != "" && known[0] == name[0] && compact(known) == name {
			named = code
		}
	}
	if name == s {
		number = named
	}
	switch {
	case number >= len(societyNames) || societyNames[number] == "" || name != "" && named == 0:
		return "", fmt.Errorf("%q is not the name or code of a society that Cantus knows%s", text, suggest.Clause(name, societyNames[:]))
	case name != "" && named != number:
		return "", fmt.Errorf("%q names two societies: code %d is %s", text, number, societyNames[number])
	case number == noSociety:
		return "", nil
	}
	return Society(fmt.Sprintf("%03d", number)), nil
}

// Code returns the three digits that registries take; 099 for no society.
func (s Society) Code() string {
	if s == "" {
		return "099"
	}
	return string(s)
}

// Name returns the society's short name, or its code if it has none here.
func (s Society) Name() string {
	if n, err := strconv.ParseUint(s.Code(), 10, 16); err == nil && int(n) < len(societyNames) && societyNames[n] != "" {
		return societyNames[n]
	}
	return string(s)
}

// societyNames holds, by code, the societies that SOCAN's specification lists.
var societyNames = [...]string{
	1: "ACUM", 2: "ADDAF", 3: "AEPI", 4: "AGADU", 5: "AKM", 6: "BUCADA", 7: "APDAYC", 8: "APRA", 9: "ARTISJUS",
	10: "ASCAP", 11: "AUSTRO MECHANA", 12: "AMCOS", 13: "AWA", 14: "ARGENTORES", 15: "APA", 16: "BUMDA",
	17: "AMRA", 18: "BGDA", 19: "BMDA", 20: "SODRAC", 21: "BMI", 22: "MCSN", 23: "BUMA", 24: "BURIDA", 25: "BSDA",
	26: "CASH", 27: "CAPAC", 28: "LITA", 29: "SCD", 30: "AMAR", 31: "DILIA", 32: "FILSCAP", 33: "OMDA",
	34: "HARRY FOX AGENCY", 35: "GEMA", 36: "IPRS", 37: "BUBEDRA", 38: "JASRAC", 39: "MUSICAUTOR", 40: "KODA",
	41: "LITERAR MECHANA", 42: "LVG", 43: "MCSK", 44: "MCPS", 45: "BBDA", 46: "MRS", 47: "BCDA", 48: "NCB",
	49: "ONDA", 50: "OSA", 51: "PROLITTERIS", 52: "PRS", 53: "PROCAN", 54: "ALCS", 55: "SABAM", 56: "SACD",
	57: "SACERAU", 58: "SACEM", 59: "SACM", 60: "SACVEN", 61: "SADAIC", 62: "SADEMBRA", 63: "SAMRO", 64: "SOKOJ",
	65: "SAYCE", 66: "SBACEM", 67: "SBAT", 68: "SDRM", 69: "SPA", 70: "SOGEM", 71: "SESAC", 72: "SGAE",
	73: "SCAM", 74: "SIAE", 75: "SUISSIMAGE", 76: "ACEMLA", 77: "STEF", 78: "STEMRA", 79: "STIM", 80: "SUISA",
	81: "SARRAL", 82: "OTPDA", 83: "SONECA", 84: "SAYCO", 85: "SOZA", 86: "SICAM", 87: "SPACEM", 88: "CMRRA",
	89: "TEOSTO", 90: "TONO", 91: "SSA", 92: "SOCINADA", 93: "UBC", 94: "RAO", 95: "VG WORT", 96: "COTT",
	97: "ZAIKS", 98: "ZIMURA", 99: "NS", 101: "SOCAN", 102: "NASCAM", 103: "ACDAM", 104: "MACP", 105: "MASA",
	106: "COMPASS", 107: "ACAM", 108: "CHA", 109: "KCI", 110: "LATGA A", 111: "HDS ZAMP", 112: "SAZAS",
	113: "LAA", 114: "AGAYC", 115: "UCMR ADA", 116: "EAU", 117: "MESAM", 118: "KOMCA", 119: "MCSC", 120: "LIRA",
	121: "VDFS", 122: "AKKA LAA", 123: "COSGA", 124: "COSOMA", 125: "BNDA", 126: "MCT", 127: "ALBAUTOR",
	128: "IMRO", 129: "SOBODAYCOM", 130: "BUTODRA", 131: "SADA", 132: "BILD KUNST", 133: "ZAMCOPS", 134: "SLPRS",
	135: "SADH", 136: "ZAMP", 137: "SOFAM", 138: "KOPIOSTO", 139: "COPY DAN BILLEDKUNST", 140: "UACRR",
	141: "ATN", 142: "DALRO", 143: "TEATERAUTOR", 144: "HAA", 145: "DIRECTORS UK", 146: "SPAC", 147: "FILMAUTOR",
	148: "ADAGP", 149: "ARS", 150: "BEELDRECHT", 151: "BONO", 152: "BUS", 153: "DACS", 154: "HUNGART",
	155: "SOMAAP", 156: "VAGA", 157: "VBK", 158: "VEGAP", 159: "VISCOPY", 160: "NCIP", 161: "MUST", 169: "COSCAP",
	171: "CREAIMAGEN", 174: "FILMJUS", 176: "JACAP", 177: "KAZAK", 179: "KUVASTO", 180: "MUSIKEDITION",
	183: "SACK", 189: "SOCINPRO", 195: "VEVAM", 199: "ZAPA", 200: "MSG", 201: "ABRAMUS", 202: "ASDAC",
	203: "AWGACS", 204: "GCA", 209: "ARMAUTHOR", 212: "CSCS", 213: "DRCC", 214: "ECCO", 215: "KYRGYZPATENT",
	216: "SQN", 219: "ASSIM", 223: "COSOTA", 225: "SAIF", 226: "AACIMH", 227: "SGACEDOM", 231: "AUTVIS",
	234: "UPRS", 235: "SACENC", 237: "TALI", 238: "BSCAP", 240: "DAMA", 242: "SACIM", 244: "SASUR", 246: "VCPMC",
	248: "DAC", 249: "PAM CG", 250: "AEI", 251: "ASDACS", 253: "AAS", 256: "PICTORIGHT", 257: "SAVA",
	258: "MRCSN", 259: "SDCSI", 260: "ACS", 261: "GAI UZ", 265: "MACA", 268: "COSON", 269: "WAMI", 270: "JASPAR",
	271: "DHFR", 273: "AMUS", 308: "ECAD", 319: "ICE",
}
