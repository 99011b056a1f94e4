#!/usr/bin/env bash
# Makes a base image with Python from Debian's packages, for a machine that reaches no image
# registry. Run it as root on Debian 12 or later, with debootstrap installed.
#
#   deploy/debian-base.sh IMAGE
#
# The release and the package source are this machine's own, unless SUITE and MIRROR are set.
set -euo pipefail

image=${1:?Name the image to make, such as: $0 railstitch-base}

fail() {
    echo "$0: $1" >&2
    exit 1
}

source_of() {
    apt-get indextargets --no-release-info --format '$(REPO_URI)' \
        "Release: $1" 'Component: main' 'Identifier: Packages' | sed -n 1p
}

((EUID == 0)) || fail "debootstrap needs root. Run it with sudo."
command -v debootstrap >/dev/null || fail "needs debootstrap. Run: apt-get install debootstrap"
suite=${SUITE:-$(. /etc/os-release && echo "${VERSION_CODENAME:-}")}
mirror=${MIRROR:-$(source_of "$suite")}
[[ -n $mirror ]] || fail "apt has no source for \"$suite\". Set SUITE and MIRROR to Debian's."

root=$(mktemp -d /var/tmp/railstitch-base.XXXXXX)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

echo "Making $image from the packages of $suite."
# The folder is thrown away, so dpkg need not wait for the disk.
mkdir -p "$root/etc/dpkg/dpkg.cfg.d"
echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
if ! said=$(debootstrap --variant=minbase --include=python3-venv "$suite" "$root" "$mirror" 2>&1); then
    tail -n 20 <<<"$said" >&2
    fail "debootstrap failed."
fi
rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/* \
    "$root"/usr/share/{info,locale,man}/*
tar -C "$root" --one-file-system -c . | docker import - "$image"
