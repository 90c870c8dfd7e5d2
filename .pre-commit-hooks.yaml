# A grammar can be any file, and so can its scanner and its examples. So the hook runs on every commit that adds or
# changes a file, unless the user gives it `files`.
- id: gramprobe
  name: gramprobe check
  description: Checks the grammars of gramprobe.toml, or those in `args`. gramprobe must be installed.
  entry: gramprobe check
  language: system
  pass_filenames: false
