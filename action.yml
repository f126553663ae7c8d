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

runs:
  using: composite
  steps:
    # A tag or a branch can move, so the cache goes by the source itself.
    - name: Identify the version
      id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.toml Cargo.lock src -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
        echo "key=exprlint-${ImageOS:-$RUNNER_OS}-$RUNNER_ARCH-$hash" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/exprlint/bin" >>"$GITHUB_PATH"

    - name: Restore exprlint
      id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/exprlint
        key: ${{ steps.source.outputs.key }}

    - name: Build exprlint
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        cargo install --locked --path . --root "$RUNNER_TEMP/exprlint"

    # Saved now, since a job that has findings would skip it at its end.
    - name: Save exprlint
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/exprlint
        key: ${{ steps.source.outputs.key }}

    - name: Run exprlint
      shell: bash
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_HOST: ${{ inputs.host }}
      run: |
        set -f
        if [ -n "${INPUT_HOST:-}" ]; then export EXPRLINT_HOST="$INPUT_HOST"; fi
        paths=()
        while IFS= read -r path; do
          if [ -n "$path" ]; then paths+=("$path"); fi
        done <<<"${INPUT_PATHS:-.}"

        lint=0
        format=--format=github
        case " $INPUT_ARGS" in *" --format"*) format= ;; esac
        exprlint $format $INPUT_ARGS -- "${paths[@]}" || lint=$?

        impact=0
        if [ -n "$INPUT_SINCE" ]; then
          # actions/checkout fetches only one commit, unless it is told otherwise.
          if ! git rev-parse --quiet --verify --end-of-options "$INPUT_SINCE^{commit}" >/dev/null; then
            depth=
            if [ "$(git rev-parse --is-shallow-repository)" = true ]; then depth=--depth=1; fi
            if git fetch --quiet --no-tags $depth --end-of-options origin "${INPUT_SINCE#origin/}"; then
              INPUT_SINCE=FETCH_HEAD
            fi
          fi
          exprlint impact --since="$INPUT_SINCE" --format markdown -- "${paths[@]}" >>"$GITHUB_STEP_SUMMARY" || impact=$?
          if [ "$impact" = 1 ]; then echo "::error title=exprlint impact::The edit breaks pages; the job's summary lists them"; fi
        fi
        exit $((lint > impact ? lint : impact))
