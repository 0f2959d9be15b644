# Any society or hub that takes CWR files. The label is the provider's name.
provider "prs" {
  type        = "cwr"
  environment = "simulator"
  receiver    = "PRS"
  sender_name = "North Star Music"
  sender_ipi  = "00000000493"
  sender_code = "NS"
}
