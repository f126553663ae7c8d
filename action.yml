name: exprlint
description: "Lint the #expr and #ifexpr calculations in MediaWiki wikitext, and show what a pull request does to them"
branding:
  icon: percent
  color: blue

inputs:
  paths:
    description: Page files, folders, dumps or addresses, one a line
    default: "."
  args:
    description: More flags for the lint, separated by spaces
    default: ""
  since:
    description: The revision that `exprlint impact` compares with. Empty to leave that out
    default: ${{ github.event.pull_request.base.sha }}
  host:
    description: The one host that may get EXPRLINT_PASSWORD, such as wiki.example
    default: ""
  cache:
    description: Whether to keep the results of Lua modules between runs, true or false
    default: "true"

runs:
  using: composite
  steps:
    - name: Look for a released exprlint
      id: release
      shell: bash
      env:
        # In a composite action, these two have a value only under `env`.
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
      run: bash "$GITHUB_ACTION_PATH/action/steps.sh" download

    - name: Restore exprlint
      id: build
      if: steps.release.outputs.build-key
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/exprlint
        key: ${{ steps.release.outputs.build-key }}

    - name: Build exprlint
      if: steps.release.outputs.build-key && steps.build.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/steps.sh" build

    # Saved now, since a job that has findings would skip it at its end.
    - name: Save exprlint
      if: steps.release.outputs.build-key && steps.build.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/exprlint
        key: ${{ steps.release.outputs.build-key }}

    - name: Name the results of modules
      id: results
      if: inputs.cache == 'true'
      shell: bash
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/action/steps.sh" name-results

    - name: Restore the results of modules
      id: restored
      if: steps.results.outputs.prefix
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/exprlint-results
        key: ${{ steps.results.outputs.prefix }}
        restore-keys: ${{ steps.results.outputs.prefix }}

    - name: Run exprlint
      id: lint
      shell: bash
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_HOST: ${{ inputs.host }}
        RESULTS_PREFIX: ${{ steps.results.outputs.prefix }}
      run: bash "$GITHUB_ACTION_PATH/action/steps.sh" lint

    - name: Save the results of modules
      if: >-
        !cancelled() && steps.lint.outputs.results-key
        && steps.lint.outputs.results-key != steps.restored.outputs.cache-matched-key
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/exprlint-results
        key: ${{ steps.lint.outputs.results-key }}
