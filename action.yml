name: Cantus
description: Check a catalogue of musical works on a pull request, apply it on merge, or look for drift.

inputs:
  command:
    description: One of diff (needs no credentials), plan, apply and drift. The last two commit state back.
    required: true
  directory:
    description: The catalogue's folder in the repository.
    default: .
  base:
    description: For diff, the revision to compare with.
    default: origin/${{ github.base_ref }}
  max-requests:
    description: For drift, the most requests to make in one run.
    default: "600"
  page:
    description: For drift, a file in which to write the web page of `cantus report` afterwards, whether or not there is drift.
    default: ""
  comment:
    description: For diff and plan, whether to keep the report in a comment. It needs pull-requests write permission.
    default: "true"
  token:
    description: The token that writes the comment.
    default: ${{ github.token }}

outputs:
  report:
    description: The path of the report, in Markdown.
    value: ${{ steps.build.outputs.report }}

# Values reach the scripts as environment variables, never as part of a command.
runs:
  using: composite
  steps:
    - uses: actions/setup-go@v6
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false

    - id: build
      name: Build Cantus
      shell: bash
      run: |
        folder=$(mktemp -d "$RUNNER_TEMP/cantus.XXXXXX")
        CGO_ENABLED=0 go build -C "$GITHUB_ACTION_PATH" -o "$folder/" .
        echo "$folder" >>"$GITHUB_PATH"
        echo "report=$folder/report.md" >>"$GITHUB_OUTPUT"

    # The runner signals only the step's shell, so the script takes its place.
    - name: Run Cantus
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/scripts/ci/run.sh" "$CANTUS_CI_COMMAND"
      env:
        CANTUS_CI_COMMAND: ${{ inputs.command }}
        CANTUS_CI_DIRECTORY: ${{ inputs.directory }}
        CANTUS_CI_BASE: ${{ inputs.base }}
        CANTUS_CI_BRANCH: ${{ github.ref_name }}
        CANTUS_CI_MAX_REQUESTS: ${{ inputs.max-requests }}
        CANTUS_CI_PAGE: ${{ inputs.page }}
        CANTUS_CI_REPORT: ${{ steps.build.outputs.report }}

    - name: Save the state of an interrupted run
      if: always() && (inputs.command == 'apply' || inputs.command == 'drift')
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/ci/save-state.sh"
      env:
        CANTUS_CI_DIRECTORY: ${{ inputs.directory }}
        CANTUS_CI_BRANCH: ${{ github.ref_name }}

    # A fork's token cannot write, so its report is in the job summary alone.
    - name: Comment on the pull request
      if: >-
        !cancelled() && steps.build.outcome == 'success' && inputs.comment == 'true' &&
        github.event.pull_request.head.repo.full_name == github.repository
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/ci/comment.sh"
      env:
        CANTUS_CI_DIRECTORY: ${{ inputs.directory }}
        CANTUS_CI_PULL_REQUEST: ${{ github.event.pull_request.number }}
        CANTUS_CI_REPORT: ${{ steps.build.outputs.report }}
        GH_TOKEN: ${{ inputs.token }}
