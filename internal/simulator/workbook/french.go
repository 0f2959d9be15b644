package workbook

import (
	"strconv"
	"strings"
)

// frenchColumns returns the specification's names of the columns, in the order of
// [Columns]. In these patterns, % stands for the number of a repeat.
func frenchColumns() []string {
	ordinals := []string{"1er", "2e", "3e", "4e", "5e", "6e"}
	names := []string{"Titre de l'œuvre", "Code de l'œuvre du demandeur", "ISWC", "ISRC", "Durée de l'œuvre (HHMMSS)"}
	repeat := func(times int, patterns ...string) {
		for n := 1; n <= times; n++ {
			for _, pattern := range patterns {
				names = append(names, strings.Replace(pattern, "%", strconv.Itoa(n), 1))
			}
		}
	}
	repeat(groups, "Titre alternatif %")
	repeat(groups, "Artiste LN %", "Artiste FN %")
	names = append(names, "Usage désiré", "Titre de la production", "Musicothèque", "Identifiant du CD",
		"# de pièce CD de l'œuvre", "Arrangement d'une œuvre du DP (O/N)", "Titre original de l'œuvre du DP")
	repeat(originalWriters, "Créateur initial de l'œuvre DP LN %", "Créateur initial de l'œuvre DP FN %")

	writer := []string{
		"Auteur LN %", "Auteur FN %", "Code de rôle de l'auteur %", "Affiliation DE de l'auteur %",
		"Part d'auteur %", "Identification interne d'auteur %", "Numéro IPI du nom d'auteur %",
	}
	for _, nth := range ordinals[:writerPublishers] {
		writer = append(writer, "Numéro IPI du nom du "+nth+" éditeur contrôlé ou identification interne d'auteur %")
	}
	writer[writerLinks+2] = "3e #Nom IPI Pub contrôlé ou ID interne pour auteur %"
	repeat(groups, writer...)

	publisher := []string{
		"Nom éditeur initial %", "Affiliation DE de l'éditeur initial %", "Parts éd. initial %",
		"Identification interne d'éditeur original %", "Numéro IPI d'éditeur original %", "Contrôlé par Éd. initial %",
	}
	for _, nth := range ordinals[:3] {
		for _, stem := range []string{
			"Nom", "Code du rôle", "Affiliation de société de droits d'exécution", "Code de territoire",
			"Part de perception", "Identification interne", "Numéro IPI du nom",
		} {
			publisher = append(publisher, stem+" du "+nth+" administrateur/sous-éditeur d'éditeur original %")
		}
	}
	for _, nth := range ordinals[3:] {
		sub := nth + " AM/Sous-éd."
		publisher = append(publisher, "Nom % "+sub, "Code rôle % "+sub, "Affiliation DE "+sub+" %", "Code territoire % "+sub,
			"Part % du "+sub, "ID interne % "+sub, "#Nom IPI % "+sub)
	}
	repeat(groups, publisher...)
	return names
}
