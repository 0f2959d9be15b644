provider "iswc" {
  environment = "simulator"
  agency      = "SOCAN"
}

provider "socan" {
  environment   = "simulator"
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
}

provider "prs" {
  type        = "cwr"
  environment = "simulator"
  receiver    = "PRS"
  sender_name = "North Star"
  sender_ipi  = "00000000493"
  sender_code = "NS"
}
