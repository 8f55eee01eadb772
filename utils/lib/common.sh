# shellcheck shell=bash
# What the scripts in utils share: places, messages and installing packages.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=${MAMP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/mamp}
jobs=${MAMP_JOBS:-$(getconf _NPROCESSORS_ONLN)}
export root cache jobs

say() { printf 'mamp: %s\n' "$*" >&2; }

die() {
    say "$*"
    exit 1
}

is_debian_12() {
    # shellcheck disable=SC1091
    [[ -r /etc/os-release && $(. /etc/os-release && echo "$ID ${VERSION_ID:-}") == "debian 12" ]]
}

# Install the Debian packages that are missing. Returns 1 if that is not possible here.
install_packages() {
    is_debian_12 || return 1
    local package missing=() sudo=() installed
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    say "installing with apt-get: ${missing[*]}"
    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "that needs root. Run: apt-get install ${missing[*]}"
        sudo=(sudo)
    fi
    "${sudo[@]}" apt-get update -qq >&2 || say "apt-get update failed; trying with the lists at hand"
    # Another script may be installing too.
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq -o DPkg::Lock::Timeout=600 --no-install-recommends "${missing[@]}" >&2 </dev/null ||
        die "could not install ${missing[*]}"
}

# Install packages, or elsewhere than on Debian 12 say what to install if a command is missing.
# Arguments are COMMAND:PACKAGE, or just PACKAGE for a library.
need() {
    local item packages=("${@#*:}")
    install_packages "${packages[@]}" && return
    for item; do
        if [[ $item == *:* ]] && ! command -v "${item%%:*}" >/dev/null; then
            die "please install your system's equivalents of these Debian packages: ${packages[*]}"
        fi
    done
}

# Hold a lock until the script ends or calls unlock, so that parallel runs build only once.
lock() {
    exec 9>"$1"
    if command -v flock >/dev/null; then flock 9; fi
}

unlock() { exec 9>&-; }
