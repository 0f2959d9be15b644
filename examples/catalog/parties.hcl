party "ada_roy" {
  first_name = "Ada"
  last_name  = "Roy"
  ipi        = "00000000199"
  society    = "SOCAN"
  code       = "W001"
}

party "emile_gagne" {
  first_name = "Émile"
  last_name  = "Gagné"
  ipi        = "00000000297"
  society    = "SOCAN"
  code       = "W002"
}

party "june_okafor" {
  first_name = "June"
  last_name  = "Okafor"
  ipi        = "00000000395"
  society    = "BMI"
}

party "traditional" {
  last_name = "Traditional"
}

party "north_star" {
  name    = "North Star Music"
  ipi     = "00000000493"
  society = "SOCAN"
  code    = "P001"
}

party "south_star" {
  name    = "South Star Songs"
  ipi     = "00000000591"
  society = "ASCAP"
}

party "unknown_publisher" {
  unknown = true
}
