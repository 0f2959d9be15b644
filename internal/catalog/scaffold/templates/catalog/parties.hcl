# Writers and publishers, each declared once. A change here reaches every work
# that names the party. These two are placeholders: replace them with your own.

party "first_writer" {
  first_name = "First"
  last_name  = "Writer"
  ipi        = "00000000199" # the IPI name number, which decides who is paid
  society    = "SOCAN"
}

party "our_publisher" {
  name    = "Our Publisher"
  ipi     = "00000000297"
  society = "SOCAN"
}
