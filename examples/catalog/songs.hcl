# SOCAN takes upper-case ASCII, so it is sent AURORE BOREALE.
work "aurora" {
  code     = "NS0001"
  title    = "Aurore boréale"
  isrcs    = ["CAAAA2600001"]
  duration = "00:03:30"

  alternate_title {
    title = "Northern Lights"
    type  = "TT"
  }

  performer {
    last_name = "The Lanterns"
  }

  writer {
    party      = party.ada_roy
    role       = "CA"
    share      = 50
    publishers = [party.north_star]
  }

  publisher {
    party      = party.north_star
    share      = 50
    controlled = true

    sub_publisher {
      party     = party.south_star
      territory = "US"
      share     = 50
    }
  }
}

# Co-written with a writer whom we do not publish.
work "harbour_lights" {
  code  = "NS0003"
  title = "Harbour Lights"

  writer {
    party      = party.ada_roy
    role       = "C"
    share      = 25
    publishers = [party.north_star]
  }

  writer {
    party = party.june_okafor
    role  = "A"
    share = 25
  }

  publisher {
    party      = party.north_star
    share      = 25
    controlled = true
  }

  publisher {
    party = party.unknown_publisher
    share = 25
  }
}

# An excerpt of one of our own works, which a second composer has completed. It
# is sent in a second wave, once its source has an ISWC.
work "aurora_strings" {
  code            = "NS0004"
  title           = "Aurore boréale (pour cordes)"
  instrumentation = ["SQT"]

  derived_from {
    type    = "Excerpt"
    sources = [work.aurora]
  }

  writer {
    party      = party.ada_roy
    role       = "CA"
    share      = 40
    publishers = [party.north_star]
  }

  writer {
    party      = party.emile_gagne
    role       = "C"
    share      = 10
    publishers = [party.north_star]
  }

  publisher {
    party      = party.north_star
    share      = 50
    controlled = true
  }
}

# An arrangement of a work in the public domain. Its composer has no IPI number,
# so the ISWC Database would not take it.
work "claire_fontaine" {
  code          = "NS0005"
  title         = "À la claire fontaine"
  register_with = ["socan", "prs"]

  public_domain {
    original_title = "À la claire fontaine"

    writer {
      last_name = "Traditional"
    }
  }

  # CWR wants the original's composer among the writers.
  writer {
    party = party.traditional
    role  = "CA"
    share = 0
  }

  writer {
    party      = party.emile_gagne
    role       = "AR"
    share      = 50
    publishers = [party.north_star]
  }

  publisher {
    party      = party.north_star
    share      = 50
    controlled = true
  }
}
