# Shows what a merge request does to the catalogue, applies the default branch,
# and looks for drift in scheduled pipelines.
#
# In the project's CI/CD settings, add the registries' credentials as protected,
# masked variables, and let the job token push to the repository. If nobody may
# push to the default branch, add CANTUS_PUSH_TOKEN too: a project access token
# with write_repository, whose bot user is allowed to push to that branch.

.cantus<% .Suffix %>:
  image: golang:1.26
  variables:
    # Where your copy of Cantus lives: its project path on this server, and a branch or tag.
    CANTUS_CI_PROJECT: <% quote .Project %>
    CANTUS_CI_REF: <% quote .Ref %>
    CANTUS_CI_DIRECTORY: <% quote .Directory %>
    CANTUS_CI_BRANCH: $CI_DEFAULT_BRANCH
    CANTUS_CI_REPORT: cantus-report.md
    GIT_DEPTH: "0" # Cantus checks state against its history
  before_script:
    - git clone --quiet --depth 1 --branch "$CANTUS_CI_REF" "$CI_SERVER_PROTOCOL://gitlab-ci-token:$CI_JOB_TOKEN@$CI_SERVER_FQDN/$CANTUS_CI_PROJECT.git" /tmp/cantus
    - make -C /tmp/cantus install

.cantus-writer<% .Suffix %>:
  extends: .cantus<% .Suffix %>
  # One writer at a time, and none is stopped half-way.
  resource_group: cantus-state<% .Suffix %>
  interruptible: false
  # A job that times out runs no after_script and keeps no artifacts, so run.sh
  # stops Cantus five minutes before the timeout. The next job sends the rest.
  after_script:
    - bash /tmp/cantus/scripts/ci/save-state.sh
  artifacts:
    when: always
    expire_in: 30 days
    paths:
      - cantus-report.md
      - <% quote .State %>

cantus-diff<% .Suffix %>:
  extends: .cantus<% .Suffix %>
  stage: test
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - CANTUS_CI_BASE="${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}" bash /tmp/cantus/scripts/ci/run.sh diff
    - cat cantus-report.md
  artifacts:
    when: always
    expose_as: Catalogue changes
    paths:
      - cantus-report.md

cantus-apply<% .Suffix %>:
  extends: .cantus-writer<% .Suffix %>
  stage: deploy
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE != "schedule"
  script:
    - bash /tmp/cantus/scripts/ci/run.sh apply

cantus-drift<% .Suffix %>:
  extends: .cantus-writer<% .Suffix %>
  stage: deploy
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && $CI_PIPELINE_SOURCE == "schedule"
  variables:
    CANTUS_CI_MAX_REQUESTS: "400" # forty minutes, at ten a minute
    CANTUS_CI_PAGE: cantus-report.html
  script:
    - bash /tmp/cantus/scripts/ci/run.sh drift
  artifacts:
    when: always # drift fails the job, and is when the report matters most
    paths:
      - cantus-report.html
      - cantus-report.md
      - <% quote .State %>
