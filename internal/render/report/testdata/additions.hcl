# The tests add this to the example catalogue. Whatever has "Zebra" or "zebra" in it
# is no business of Ada Roy's.

defaults {
  publishers_hold = ["mechanical"]
}

party "zebra_writer" {
  first_name = "Zed"
  last_name  = "Zebrawriter"
  ipi        = "00000000689"
  society    = "SOCAN"
}

party "noor" {
  first_name = "Noor"
  last_name  = "Haddad"
}

work "zebra_song" {
  code  = "ZEBRA1"
  title = "Zebra Crossing"

  writer {
    party      = party.zebra_writer
    role       = "CA"
    share      = 50
    publishers = [party.north_star]
  }

  publisher {
    party      = party.north_star
    share      = 50
    controlled = true
  }
}

# Held, because its second writer has no IPI number.
work "dusk" {
  code             = "NS0010"
  title            = "Dusk"
  notes            = "Zebra Records has not recouped"
  tags             = ["zebra deal"]
  register_with    = ["iswc"]
  hold_until_valid = ["iswc"]

  writer {
    party = party.ada_roy
    role  = "C"
    share = 66.67
  }

  writer {
    party = party.noor
    role  = "A"
    share = 33.33
  }
}

# Its first title, its source and its first co-writer are none of Ada's affair.
work "second_thoughts" {
  code          = "NS0011"
  title         = "Zebra Sketch"
  register_with = []

  derived_from {
    type    = "ModifiedVersion"
    sources = [work.zebra_song]
  }

  writer {
    party = party.zebra_writer # until Ada joins
    role  = "C"
    share = 60
  }

  writer {
    party = party.zebra_writer # until June joins
    role  = "A"
    share = 40
  }
}
