#!/usr/bin/env bash
# Builds the image without asking any image registry.
#
#   deploy/build-image.sh [IMAGE]
#
# The base is BASE if that is set, else the Dockerfile's own if it has been pulled, else one made of
# Debian's packages, which is kept for the next time. With that one, or with WHEELHOUSE=1, this
# machine's pip fetches the packages and the build has no network.
set -euo pipefail
cd "$(dirname "$0")/.."

image=${1:-railstitch}
python=${PYTHON:-python3}
debian_base=railstitch-base
wheelhouse=deploy/wheelhouse

has_image() {
    docker image inspect "$1" >/dev/null 2>&1
}

needs() {
    "$python" - <<'PYTHON'
import pathlib, tomllib
project = tomllib.loads(pathlib.Path("pyproject.toml").read_text())
print(*project["project"]["dependencies"], *project["build-system"]["requires"], sep="\n")
PYTHON
}

fill_wheelhouse() {
    local version stamp
    version=$(docker run --rm --network none --entrypoint python3 "$base" \
        -c 'import platform; print(platform.python_version())')
    stamp=$({ echo "$version" && needs && cat requirements.lock; } | cksum)
    [[ $(cat "$wheelhouse/stamp" 2>/dev/null) != "$stamp" ]] || return 0
    echo "Fetching the packages into $wheelhouse."
    rm -f "$wheelhouse"/*.whl "$wheelhouse/stamp"
    "$python" -m pip download --quiet --dest "$wheelhouse" --only-binary :all: \
        --python-version "$version" --constraint requirements.lock --requirement <(needs)
    echo "$stamp" >"$wheelhouse/stamp"
}

usual_base=$(sed -n 's/^ARG BASE=//p' deploy/Dockerfile)
if [[ -n ${BASE:-} ]]; then
    base=$BASE
elif has_image "$usual_base"; then
    base=$usual_base
else
    base=$debian_base
    has_image "$base" || deploy/debian-base.sh "$base" || {
        echo "If this machine reaches an image registry, first run: docker pull $usual_base" >&2
        exit 1
    }
fi

flags=(--file deploy/Dockerfile --tag "$image" --build-arg "BASE=$base" --force-rm)
if [[ $base == "$debian_base" || ${WHEELHOUSE:-} == 1 ]]; then
    fill_wheelhouse
    flags+=(--network none --build-arg PIP_NO_INDEX=1)
fi
docker build "${flags[@]}" .
