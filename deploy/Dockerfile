# One image for every service, for NATS and for the commands. From the root of the checkout:
#
#   docker build --file deploy/Dockerfile --tag railstitch .
#
# BASE is any Debian-like image with Python 3.11 or later and its venv module. Where there is no
# image registry, or containers reach no package index, run `make image` instead.
ARG BASE=python:3.11-slim-bookworm

# A stage of its own, so that the libraries are installed again only if their list has changed.
FROM $BASE AS needs
COPY pyproject.toml /
RUN python3 -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
    </pyproject.toml >/needs.txt

FROM $BASE

# The kernel is compiled for any processor of this architecture. Were it compiled for the builder's,
# every container on another kind would compile it again as it starts.
ENV PATH=/opt/railstitch/bin:$PATH \
    NUMBA_CPU_NAME=generic \
    RAILSTITCH_CACHE=/var/cache/railstitch \
    PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_FIND_LINKS=/src PIP_NO_CACHE_DIR=1
ENTRYPOINT ["railstitch"]
WORKDIR /work

# With PIP_NO_INDEX=1, all packages come from deploy/wheelhouse.
ARG PIP_NO_INDEX=0

COPY --from=needs /needs.txt /src/
COPY requirements.lock deploy/wheelhouse/ /src/
RUN useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin railstitch \
    && install -d -o railstitch -g railstitch /work /data \
    && python3 -m venv /opt/railstitch \
    && pip install --quiet --constraint /src/requirements.lock --requirement /src/needs.txt

# The engine alone first, so that no other change compiles the kernel again. The cache is keyed by
# the kernel's path, so it is compiled where it will be installed. numba reads a cache only from
# folders that it could write to, whoever the user is.
COPY services/railstitch/engine /src/services/railstitch/engine
RUN packages=$(python -c 'import site; print(site.getsitepackages()[0])') \
    && cp -r /src/services/railstitch "$packages" \
    && python -c 'from railstitch.engine.warmup import warm_up; warm_up()' \
    && rm -r "$packages/railstitch" \
    && chmod -R a+rwX "$RAILSTITCH_CACHE"

COPY pyproject.toml README.md LICENSE deploy/make-certificates.sh /src/
COPY services /src/services
RUN pip install --quiet --no-deps /src \
    && install -m 755 /src/make-certificates.sh /opt/railstitch/bin/make-certificates \
    && python -c 'from railstitch.engine.warmup import is_compiled; assert is_compiled()'

USER 10001:10001
