# Compares the catalogue with the registry, and fails if they have parted.
# Each run resumes where the last one stopped, so it commits state too.
name: Cantus drift<% .Suffix %>

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions: {}

jobs:
  drift:
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    <% template "writer" . %>
    steps:
      <% template "checkout" %>
      - uses: <% .Source %> # where your copy of Cantus lives
        with:
          command: drift
          directory: <% quote .Directory %>
          max-requests: 600 # an hour, at ten a minute
          page: cantus-report.html
        <% template "credentials" %>
      - name: Keep the report
        if: ${{ !cancelled() }} # drift fails the job, and is when the report matters most
        uses: actions/upload-artifact@v4
        with:
          name: cantus-report
          path: cantus-report.html
          if-no-files-found: ignore
          retention-days: 30
      <% template "artifact" . %>
