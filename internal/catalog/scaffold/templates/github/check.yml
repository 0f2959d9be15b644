# Shows the reviewers of a pull request what it does to the catalogue.
name: Cantus check<% .Suffix %>

on: pull_request

permissions:
  contents: read

concurrency:
  group: cantus-check<% .Suffix %>-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  # A branch of this repository is planned against the registries.
  plan:
    if: github.event.pull_request.head.repo.full_name == github.repository && github.actor != 'dependabot[bot]'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write # to comment
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # Cantus checks state against its history
          persist-credentials: false
      - uses: <% .Source %> # where your copy of Cantus lives
        with:
          command: plan
          directory: <% quote .Directory %>
        <% template "credentials" %>

  # A fork gets no secrets. Its changes are shown in the job summary.
  diff:
    if: github.event.pull_request.head.repo.full_name != github.repository || github.actor == 'dependabot[bot]'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: <% .Source %>
        with:
          command: diff
          directory: <% quote .Directory %>
          comment: false
