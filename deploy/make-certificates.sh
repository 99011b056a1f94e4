#!/bin/sh
# `railstitch secure` for the compose file's certificates service, whose volumes are at /identities.
#
# Docker gives a new volume to root. So this starts as root, hands the volumes to the image's user,
# and goes on as that user.
set -eu

find /identities -user root -type d -exec chown railstitch: {} +
exec setpriv --reuid railstitch --regid railstitch --clear-groups \
    railstitch secure /corridor --out /identities "$@"
