# shellcheck shell=bash
# The shell of each test's command reads this first. It hides differences between versions of tools.
unset BASH_ENV # scripts, and the examples of the manual, get the tools as they are

# jq 1.6 prints the number 64.0 as 64. Later versions do so only once they have computed with it.
jq() {
    local options=() compute='walk(if type == "number" then . + 0 else . end) |'
    [[ $(command jq --version) != jq-1.[56]* ]] || compute=''
    while [[ $1 == -* ]]; do
        case $1 in
        --arg | --argjson | --rawfile | --slurpfile) options+=("${@:1:3}") && shift 3 ;;
        *) options+=("$1") && shift ;;
        esac
    done
    command jq "${options[@]}" "$compute $1" "${@:2}"
}
