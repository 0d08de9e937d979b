# shellcheck shell=bash
# Bash completion for segsim. The words come from the program's own help and lists.

_segsim_words() {
    local segsim=${COMP_WORDS[0]} current=$1 previous=$2
    if ((COMP_CWORD == 1)); then
        echo run avr exec replay rms list --help --version
    elif [[ $previous == --chip ]]; then
        "$segsim" list | sed -n '/^Parts/,/^$/s/^  \([^ ]*\).*/\1/p'
    elif [[ $previous == --glass ]]; then
        "$segsim" list | sed -n '/^Glasses/,/^$/s/^  \([^ ]*\).*/\1/p'
    elif [[ $current == -* ]]; then
        "$segsim" help "${COMP_WORDS[1]}" | sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p'
    fi
}

_segsim() {
    local current=${COMP_WORDS[COMP_CWORD]} words
    words=$(_segsim_words "$current" "${COMP_WORDS[COMP_CWORD - 1]}" 2>/dev/null)
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _segsim segsim
