# Bash completion for the mfd tools. Options and their choices are read from --help.

_mfd() {
  local tool=$1 current=$2 previous=$3 help choices
  help=$("$tool" --help 2>/dev/null) || return
  [[ $previous == -* ]] &&
    choices=$(grep -E -- "^  (-[a-z],)?${previous}[ ,]" <<<"$help" | grep -oE '[a-z-]+(\|[a-z-]+)+')
  [[ $previous == --status ]] && choices='optimal feasible fitted infeasible unsolved invalid'
  [[ $previous == --weights ]] && choices='auto pow2 pow4 pow8'
  [[ -z $choices && $current == -* ]] &&
    choices=$(grep -oE '^  -[a-z,-]+' <<<"$help" | tr , ' ')
  mapfile -t COMPREPLY < <(compgen -W "${choices//|/ }" -- "$current")
}

# This file is installed under each tool's name, and also serves the others on the PATH.
# shellcheck disable=SC2046  # a list of words
complete -o default -F _mfd "${BASH_SOURCE[0]##*/}" $(compgen -c mfd-)
