# Every .hcl file in this folder and below it is read, so arrange works as you
# like. `cantus import` writes them from CWR files and spreadsheets.

work "first_song" {
  code     = "DEMO0001" # your own code, and the work's identity: never change it
  title    = "First Song"
  duration = "00:03:30"

  # Writers and publishers together hold 100.
  writer {
    party      = party.first_writer
    role       = "CA" # composer and author
    share      = 50
    publishers = [party.our_publisher]
  }

  publisher {
    party      = party.our_publisher
    share      = 50
    controlled = true
  }
}

# Deleting a work's block withdraws nothing. Once it has been applied, put this
# in its place, as `cantus edit remove` does:
#
# removed {
#   code   = "DEMO0001"
#   forget = true
# }
#
# That sends nothing, and is right for a work that was sold. A reason in place of
# forget deletes the work at the ISWC Database, and is only for one that should
# never have been registered.
