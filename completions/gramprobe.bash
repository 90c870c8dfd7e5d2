# Completion of gramprobe for bash. It reads the program's help, so it knows the options of any version.

# Prints "NAME VALUE" for each command or option in the help that these arguments ask for.
_gramprobe_entries() {
  "$@" --help 2>/dev/null | sed -nE 's/^  (-h,)?([a-z-][a-z0-9-]*)( ([^ =]+))?.*/\2 \4/p'
}

_gramprobe() {
  local program=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local name value names='' index
  COMPREPLY=()
  for ((index = 2; index < COMP_CWORD; ++index)); do
    if [[ ${COMP_WORDS[index]} == -- ]]; then
      ((index + 1 < COMP_CWORD)) || mapfile -t COMPREPLY < <(compgen -c -- "$word")
      return
    fi
  done
  # bash cuts `--format=json` into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  local asked=("$program")
  ((COMP_CWORD == 1)) || asked+=("${COMP_WORDS[1]}")
  while read -r name value; do
    names+=" $name"
    if [[ $name == "$previous" && -n $value ]]; then
      [[ $value != *[a-z]* ]] || mapfile -t COMPREPLY < <(compgen -W "${value//|/ }" -- "$word")
      return
    fi
  done < <(_gramprobe_entries "${asked[@]}")
  if ((COMP_CWORD == 1)) || [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$names" -- "$word")
  fi
}

# Where nothing is offered, bash completes the name of a file.
complete -o default -F _gramprobe gramprobe
