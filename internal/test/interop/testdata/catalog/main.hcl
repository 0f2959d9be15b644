# Between them, these works fill every field that Cantus writes for PRS and MCPS.

provider "prs" {
  type        = "cwr"
  environment = "test"
  receiver    = "PRS"
  sender_name = "North Star Music"
  sender_ipi  = "00000000493"
  sender_code = "NS"
}

provider "mcps" {
  type        = "cwr"
  environment = "test"
  receiver    = "MCPS"
  sender_name = "North Star Music"
  sender_ipi  = "00000000493"
  sender_code = "NS"
  version     = "2.2"
}

party "ada" {
  first_name         = "Adèle"
  last_name          = "Röy"
  ipi                = "00000000199"
  society            = "SOCAN"
  mechanical_society = "SODRAC"
  sync_society       = "SACEM"
}

party "ben" {
  first_name = "Ben"
  last_name  = "Okafor"
  ipi        = "00000000297"
  society    = "ASCAP"
  code       = "w2"
}

party "north_star" {
  name               = "North Star Music, Inc."
  ipi                = "00000000493"
  society            = "SOCAN"
  mechanical_society = "CMRRA"
  sync_society       = "MCPS"
  code               = "P1"
}

party "south_star" {
  name    = "South Star"
  ipi     = "00000000591"
  society = "BMI"
  code    = "P2"
}

party "old_house" {
  name = "Old House"
  code = "P3"
}

party "rival" {
  name = "Rival Songs"
  code = "P4"
}

party "nobody" {
  unknown = true
}

work "aurora" {
  code                  = "ns0001"
  title                 = "Aurore boréale"
  iswc                  = "T-034.524.680-1"
  duration              = "03:25"
  language              = "FR"
  distribution_category = "POP"
  text_music            = "MTX"
  work_type             = "FM"
  bvltr                 = "Theme"
  isrcs                 = ["CA-AAA-26-00002"]
  notes                 = "This is sent nowhere."

  alternate_title {
    title = "Northern Lights"
    type  = "TT"
  }

  performer {
    first_name = "Mia"
    last_name  = "Voss"
  }

  recording {
    isrc           = "CA-AAA-26-00001"
    title          = "Aurore (live)"
    artist         = "Mia Voss"
    album          = "Nuits"
    label          = "Polar Records"
    catalog_number = "PR-17"
    ean            = "4006381333931"
    release_date   = "2026-03-31"
    duration       = "04:01"
  }

  origin {
    purpose          = "LIB"
    production_title = "True North"
    library          = "Polar Library"
    cd_identifier    = "PL 4"
    cut              = "12"
  }

  work_number {
    society = "SOCAN"
    number  = "12345678"
  }

  writer {
    party = party.ben
    role  = "A"
    share = 20

    collects {
      territories = ["World"]
      share       = 20
    }
  }

  writer {
    party      = party.ada
    role       = "CA"
    share      = 30
    mechanical = 10
    sync       = 5
    publishers = [party.north_star]

    agreement {
      publisher = party.north_star
      number    = "700100"
    }
  }

  publisher {
    party      = party.rival
    share      = 20
    mechanical = 40
    sync       = 35

    collects {
      territories = ["Canada"]
      share       = 20
      mechanical  = 40
      sync        = 35
    }
  }

  publisher {
    party          = party.north_star
    share          = 30
    mechanical     = 50
    sync           = 60
    controlled     = true
    agreement_type = "OG"

    sub_publisher {
      party            = party.south_star
      territory        = "US"
      share            = 30
      mechanical       = 50
      sync             = 60
      agreement_number = "700200"
      agreement_type   = "PG"
    }
  }
}

work "brook" {
  code                  = "NS0002"
  title                 = "Brook"
  duration              = "01:09:00"
  distribution_category = "SER"
  instrumentation       = ["SQU", "PIA"]
  music_arrangement     = "ARR"
  lyric_adaptation      = "NON"
  grand_rights          = true

  public_domain {
    original_title = "Die Forelle"

    writer {
      first_name = "Franz"
      last_name  = "Schubert"
    }

    writer {
      first_name = "Christian"
      last_name  = "Schubart"
    }
  }

  writer {
    party      = party.ada
    role       = "AR"
    share      = 33.3333
    publishers = [party.north_star]
  }

  writer {
    party = party.nobody
    role  = "C"
    share = 16.6667
  }

  publisher {
    party         = party.north_star
    share         = 25
    controlled    = true
    acquired_from = party.old_house
  }

  publisher {
    party = party.nobody
    share = 25
  }
}

work "cirrus" {
  code               = "NS0003"
  title              = "Cirrus"
  excerpt_type       = "MOV"
  composite_type     = "MED"
  component_count    = 2
  already_registered = ["prs", "mcps"]

  derived_from {
    type    = "Excerpt"
    sources = [work.aurora]
  }

  writer {
    party      = party.ada
    role       = "C"
    share      = 100
    controlled = true
  }
}
