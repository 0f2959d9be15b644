# The demo was once registered as a work of its own, and is the same song.
work "aurora_demo" {
  code          = "NS0006"
  title         = "Aurore (maquette)"
  iswc          = "T-000.000.001-0"
  register_with = ["iswc"]

  writer {
    party = party.ada_roy
    role  = "CA"
    share = 100
  }
}

merge "aurora_duplicates" {
  preferred  = work.aurora
  duplicates = [work.aurora_demo]
}

# A removed block does nothing once its work has been withdrawn.
removed {
  code   = "NS0002"
  reason = "clerical error"
}

# A decision answers a task that another society has raised, and so cannot be
# applied to a new simulator. `cantus tasks approve 4711` writes one like this:
#
# decision {
#   task   = 4711
#   status = "approved"
#   reason = "Confirmed with the writer"
# }
