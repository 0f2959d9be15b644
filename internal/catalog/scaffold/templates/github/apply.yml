# Applies the default branch, and commits state back to it. That commit says
# [skip ci], so it starts no further apply, whichever key or token pushes it.
name: Cantus apply<% .Suffix %>

on:
  push:
    branches: ["**"]
  workflow_dispatch:

permissions: {}

jobs:
  apply:
    if: github.ref_name == github.event.repository.default_branch
    <% template "writer" . %>
    steps:
      <% template "checkout" %>
      - uses: <% .Source %> # where your copy of Cantus lives
        with:
          command: apply
          directory: <% quote .Directory %>
        <% template "credentials" %>
      <% template "artifact" . %>
