# shellcheck shell=bash
# Source this for a private X display, which ends with the script, and for helpers that drive it.

# Repeats a command until it succeeds.
await() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || { echo "gave up waiting for: $*" >&2 && exit 1; }
        sleep 0.05
    done
}

# Two servers that start at once may choose the same number, and then one gives up.
start_screen() {
    local pipe
    exec {pipe}< <(exec Xvfb -displayfd 1 -screen 0 "${SCREEN:-1400x900}x24" -nolisten tcp -noreset 2>/dev/null)
    screen_process=$!
    read -r -u "$pipe" DISPLAY
}

stop_screen() {
    jobs -p | xargs kill "$screen_process" 2>/dev/null || true
    wait "$screen_process" || true
}

await start_screen
trap stop_screen EXIT
export DISPLAY=:$DISPLAY
unset WAYLAND_DISPLAY

find_window() {
    window=$(xdotool search --onlyvisible --name "$1")
}

# Waits for a window whose title matches, sets $window, and gives it the keyboard.
await_title() {
    await find_window "$1"
    xdotool windowfocus "$window"
}

# Moves the pointer to a place in the window, in percent of its size.
point_at() {
    local WIDTH HEIGHT
    eval "$(xdotool getwindowgeometry --shell "$window" | grep -E '^(WIDTH|HEIGHT)=')"
    xdotool mousemove --window "$window" $((WIDTH * $1 / 100)) $((HEIGHT * $2 / 100))
}

photograph() {
    import -silent -window "$window" "$1"
}

# Whether the window has at least so many pixels of a colour.
shows_colour() {
    (($(photograph miff:- | convert - -fuzz 6% -fill black +opaque "$1" -fill white +opaque black \
        -format '%[fx:round(mean * w * h)]' info:) >= $2))
}
