#!/usr/bin/env bash
# Usage: steps.sh STEP
# The shell steps of action.yml. release.yml asks it for `version` and `source-id`.
# No `set -u`: macOS has bash 3.2, which takes an empty array for unset.
set -eo pipefail

source_folder=${GITHUB_ACTION_PATH:-$(dirname "$0")/..}
installed=$RUNNER_TEMP/exprlint
results=$RUNNER_TEMP/exprlint-results

# Of standard input.
sha256() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-64
}

# Of the names and contents of all files below some paths.
tree_hash() {
  local files
  files=$(find "$@" -type f | LC_ALL=C sort) || return
  { echo "$files" && tr '\n' '\0' <<<"$files" | xargs -0 cat; } | sha256
}

# All that goes into the program, which embeds some of its docs.
source_id() {
  (cd "$source_folder" && tree_hash Cargo.toml Cargo.lock src docs)
}

package_field() {
  sed -n "/^$1 = /{s/.*\"\(.*\)\".*/\1/p;q;}" "$source_folder/Cargo.toml"
}

output() {
  echo "$1=$2" >>"$GITHUB_OUTPUT"
}

# Whether `args` has a flag, alone or with `=`.
has_flag() {
  [[ " ${INPUT_ARGS//[$'\t\n']/ } " == *" $1"[\ =]* ]]
}

# As in release.yml.
released_target() {
  case $RUNNER_OS-$RUNNER_ARCH in
    Linux-X64) echo x86_64-unknown-linux-gnu ;;
    Linux-ARM64) echo aarch64-unknown-linux-gnu ;;
    macOS-X64) echo x86_64-apple-darwin ;;
    macOS-ARM64) echo aarch64-apple-darwin ;;
    Windows-X64) echo x86_64-pc-windows-msvc ;;
  esac
}

# Saves a file of the release in the current folder.
asset() {
  curl --fail --silent --show-error --location --retry 3 --connect-timeout 20 --max-time 300 \
    --output "$1" "$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/$tag/$1"
}

# Installs the released program for a source id, or says why there is none and returns 1.
take_release() {
  local version tag target name expected
  version=$(package_field version)
  tag=v$version
  target=$(released_target)
  name=exprlint-$version-$target
  decline() { echo "No released binary is used: $1."; }

  [[ ${ACTION_REF#refs/tags/} == "$tag" ]] || { decline "the action's ref is not the tag $tag" && return 1; }
  [[ $target ]] || { decline "there is none for $RUNNER_OS on $RUNNER_ARCH" && return 1; }
  asset SOURCE_ID || { decline "the release $tag cannot be had" && return 1; }
  # A branch may have the name of a tag, and a tag can move.
  [[ $(<SOURCE_ID) == "$1" ]] || { decline "the release $tag was built from other source" && return 1; }
  { asset SHA256SUMS && asset "$name.tar.gz"; } || { decline "$name.tar.gz cannot be had" && return 1; }

  expected=$(awk -v file="$name.tar.gz" '$2 == file { print $1 }' SHA256SUMS)
  if [[ -z $expected || $(sha256 <"$name.tar.gz") != "$expected" ]]; then
    echo "::error title=exprlint::$name.tar.gz does not have the checksum that the release $tag gives"
    exit 1
  fi
  # It may not start in a container with musl, or with an old glibc.
  { tar -xzf "$name.tar.gz" && "$name/$program" --version; } || { decline "it does not run here" && return 1; }
  mv "$name/$program" "$installed/bin/"
}

# Gives `build-key` if the program has to be built.
download() {
  local id
  id=$(source_id)
  # An earlier step may have used another version of the action.
  rm -rf "$installed" "$installed-download"
  mkdir -p "$installed/bin" "$installed-download"
  echo "$installed/bin" >>"$GITHUB_PATH"
  source_folder=$(cd "$source_folder" && pwd)
  cd "$installed-download"
  take_release "$id" || output build-key "exprlint-${ImageOS:-$RUNNER_OS}-$RUNNER_ARCH-$id"
}

build() {
  local rust cargo=(cargo)
  rust=$(package_field rust-version)
  # The job's own default toolchain stays as it is.
  if command -v rustup >/dev/null; then
    rustup toolchain install "$rust" --profile minimal --no-self-update
    cargo=(rustup run "$rust" cargo)
  elif ! command -v cargo >/dev/null; then
    echo "::error title=exprlint::Building exprlint needs rustup, or Rust $rust"
    exit 1
  fi
  cd "$source_folder"
  "${cargo[@]}" install --locked --path . --root "$installed" --target-dir "$installed-build"
}

# Gives `prefix`, the start of the cache's key, unless `args` names a folder of its own.
name_results() {
  local id
  if has_flag --cache; then return; fi
  rm -rf "$results"
  # Results serve only the build that wrote them, and other jobs may lint other wikis.
  id=$({
    cat "$installed/bin/$program"
    printf '%s\0' "$GITHUB_WORKFLOW" "$GITHUB_JOB" "$INPUT_PATHS" "$INPUT_ARGS"
  } | sha256)
  output prefix "exprlint-results-$id-"
}

# Gives `results-key` if there are results to keep.
lint() {
  local path paths=() flags=() depth=() lint=0 impact=0
  if [[ $INPUT_HOST ]]; then export EXPRLINT_HOST=$INPUT_HOST; fi
  while IFS= read -r path; do
    if [[ $path ]]; then paths+=("$path"); fi
  done <<<"${INPUT_PATHS:-.}"

  has_flag --format || has_flag --diff || flags+=(--format=github)
  if [[ $RESULTS_PREFIX ]]; then flags+=("--cache=$results"); fi
  set -f
  # shellcheck disable=SC2086 # `args` is split at spaces.
  exprlint "${flags[@]}" $INPUT_ARGS -- "${paths[@]}" || lint=$?
  # An entry of the cache cannot be replaced, so its key goes by its content.
  if [[ $RESULTS_PREFIX && -d $results ]]; then
    output results-key "$RESULTS_PREFIX$(cd "$results" && tree_hash .)"
  fi

  if [[ $INPUT_SINCE ]]; then
    # actions/checkout fetches only one commit, unless it is told otherwise.
    if ! git rev-parse --quiet --verify --end-of-options "$INPUT_SINCE^{commit}" >/dev/null; then
      if [[ $(git rev-parse --is-shallow-repository) == true ]]; then depth=(--depth=1); fi
      if git fetch --quiet --no-tags "${depth[@]}" --end-of-options origin "${INPUT_SINCE#origin/}"; then
        INPUT_SINCE=FETCH_HEAD
      fi
    fi
    exprlint impact --since="$INPUT_SINCE" --format markdown -- "${paths[@]}" >>"$GITHUB_STEP_SUMMARY" || impact=$?
    if ((impact == 1)); then
      echo "::error title=exprlint impact::The edit breaks pages; the job's summary lists them"
    fi
  fi
  exit $((lint > impact ? lint : impact))
}

program=exprlint
if [[ $RUNNER_OS == Windows ]]; then program=exprlint.exe; fi

case $1 in
  version) package_field version ;;
  source-id) source_id ;;
  download) download ;;
  build) build ;;
  name-results) name_results ;;
  lint) lint ;;
  *) echo "steps.sh has no step \"$1\"" >&2 && exit 2 ;;
esac
