# Applies the default branch, and commits state back to it.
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
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: <% .Source %> # where your copy of Cantus lives
        with:
          command: apply
          directory: <% quote .Directory %>
        <% template "credentials" %>
      <% template "artifact" . %>
