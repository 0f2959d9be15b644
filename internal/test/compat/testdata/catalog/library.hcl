locals {
  library = "North Star Production Music"
  half    = 50
}

# One deal covers every cue of the library.
split "library_deal" {
  writer {
    party      = party.emile_gagne
    role       = "C"
    share      = local.half
    publishers = [party.north_star]
  }

  publisher {
    party      = party.north_star
    share      = 100 - local.half
    controlled = true
  }
}

work "first_frost" {
  code  = "NSL${format("%03d", 1)}"
  title = "First Frost"
  bvltr = "Background"
  split = split.library_deal

  origin {
    purpose       = "LIB"
    library       = local.library
    cd_identifier = "NSL-01"
    cut           = 1
  }
}

# Another cue with the same title and composer, which the ISWC Database would
# take for the first.
work "first_frost_theme" {
  code  = "NSL${format("%03d", 2)}"
  title = "First Frost"
  bvltr = "Theme"
  split = split.library_deal

  origin {
    purpose       = "LIB"
    library       = local.library
    cd_identifier = "INTERNET"
  }

  disambiguation {
    reason = "DIT"
    from   = [work.first_frost]
  }
}
