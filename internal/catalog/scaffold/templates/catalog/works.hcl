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
# in its place:
#
# removed {
#   code   = "DEMO0001"
#   reason = "clerical error"
# }
