name: gramprobe
description: Checks your grammars against the base branch, annotates the pull request, and writes a summary.
inputs:
  args:
    description: Arguments of `gramprobe check`, split at white space. With a gramprobe.toml, none are needed.
    default: ''
  changes:
    description: What a change must keep (superset, same or trees). If empty, gramprobe.toml says.
    default: superset
  against:
    description: The git revision to compare with. If empty, the base of the pull request, if this is one.
    default: ''
  working-directory:
    description: Where to run.
    default: .
runs:
  using: composite
  steps:
    - id: key
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action" key'
    - id: cache
      uses: actions/cache/restore@v4
      with:
        key: ${{ steps.key.outputs.key }}
        path: ${{ runner.temp }}/gramprobe
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action" build'
    # Saved now, since a cache that waits for the end of the job is lost when the check fails.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        key: ${{ steps.key.outputs.key }}
        path: ${{ runner.temp }}/gramprobe
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_CHANGES: ${{ inputs.changes }}
        INPUT_AGAINST: ${{ inputs.against }}
      run: '"$GITHUB_ACTION_PATH/scripts/action" check'
