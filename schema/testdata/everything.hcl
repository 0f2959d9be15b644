locals {
  lights = "Lights"
  writer = 66.6667
}

party "south" {
  name    = "South Star"
  ipi     = "591"
  society = "bmi"
  code    = "007"
  group   = true
}

work "aurora" {
  code               = "0042"
  title              = "Aurore boréale"
  socan_title        = "Aurore"
  iswc               = "t-034.524.680-1"
  isrcs              = ["ca-aaa-26-00001", "CAAAA2600002", "CAAAA2600001"]
  duration           = "3:30"
  category           = "int"
  bvltr              = "rolled up cue"
  instrumentation    = ["pno"]
  register_with      = ["iswc", "SOCAN"]
  already_registered = ["socan"]
  hold_until_valid   = ["ISWC"]

  alternate_title {
    title = "Northern ${local.lights}"
    type  = "tt"
  }
  alternate_title { title = "Aurora" }

  performer {
    first_name = "Ada"
    last_name  = "Roy"
  }

  writer {
    party      = party.ada
    role       = "ca"
    share      = local.writer
    publishers = [party.north]
  }

  publisher {
    party      = party.north
    share      = "33.3%"
    controlled = true

    sub_publisher {
      party     = party.south
      role      = "am"
      territory = 840
      share     = 0.1 + 0.2
    }

    sub_publisher {
      party     = party.south
      territory = "0250"
      share     = 10
    }
  }

  origin {
    purpose          = "film"
    production_title = "North"
    library          = "Stars"
    cd_identifier    = "NS-1"
    cut              = 7
  }

  public_domain {
    original_title = "Air"
    writer { last_name = "Traditional" }
  }

  derived_from {
    type    = "modifiedversion"
    sources = [work.air, "T-000.000.001-0"]
    titles  = ["Air"]
  }

  disambiguation {
    reason = "dit"
    from   = [work["air"]]
  }
}

work "air" {
  code          = "A"
  title         = "Air"
  iswc          = null
  split         = split.solo
  register_with = []
}

party "nobody" { unknown = true }

merge "twins" {
  preferred  = work.aurora
  duplicates = ["T0000000021"]
}

removed {
  code   = "X"
  reason = "fraud"
  forget = true
  from   = ["iswc"]
}

decision {
  task   = 4711
  status = "Approved"
  reason = "Yes"
}

moved {
  from = "W"
  to   = "X"
}
