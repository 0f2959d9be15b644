# Compares the catalogue with the registry, and fails if they have parted.
# Each run resumes where the last one stopped, so it commits state too.
name: Cantus drift

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions: {}

jobs:
  drift:
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    permissions:
      contents: write # to commit state
    # One writer at a time, and none is stopped half-way.
    concurrency:
      group: cantus-state
      cancel-in-progress: false
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # Cantus checks state against its history
          # The workflow's own token cannot push state to a protected branch. For
          # one, store a deploy key that has write access and may bypass the
          # branch's ruleset. Without this secret, the workflow's token pushes.
          ssh-key: ${{ secrets.CANTUS_DEPLOY_KEY }}
      - uses: YOUR_ORGANISATION/cantus@main # where your copy of Cantus lives
        with:
          command: drift
          directory: "."
          max-requests: 600 # an hour, at ten a minute
          page: cantus-report.html
        env:
          CANTUS_ISWC_KEY: ${{ secrets.CANTUS_ISWC_KEY }}
          CANTUS_SOCAN_API_KEY: ${{ secrets.CANTUS_SOCAN_API_KEY }}
          CANTUS_SOCAN_API_SECRET: ${{ secrets.CANTUS_SOCAN_API_SECRET }}
          CANTUS_SOCAN_USERNAME: ${{ secrets.CANTUS_SOCAN_USERNAME }}
          CANTUS_SOCAN_PASSWORD: ${{ secrets.CANTUS_SOCAN_PASSWORD }}
          CANTUS_STATE_URL: ${{ secrets.CANTUS_STATE_URL }}
      - name: Keep the report
        if: ${{ !cancelled() }} # drift fails the job, and is when the report matters most
        uses: actions/upload-artifact@v4
        with:
          name: cantus-report
          path: cantus-report.html
          if-no-files-found: ignore
          retention-days: 30
      - name: Keep a copy of state
        if: failure() || cancelled()
        uses: actions/upload-artifact@v4
        with:
          name: cantus-state
          path: "cantus.state"
          if-no-files-found: ignore
