# For the other scripts to source.

# Each argument is PROGRAM:PACKAGE. Install Debian's package wherever the program is lacking.
install_lacking() {
    local pair lacking=()
    for pair in "$@"; do
        command -v "${pair%:*}" >/dev/null || lacking+=("${pair#*:}")
    done
    if [ ${#lacking[@]} != 0 ]; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
            "${lacking[@]}" >/dev/null
    fi
}
