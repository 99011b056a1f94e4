PYTHON ?= python3
BIN := .venv/bin
LOCK := requirements.lock

# Each of these marks a part of the lock as installed in .venv.
PRODUCT := .venv/.has-product
TOOLS := .venv/.has-tools

PROTOS := $(wildcard proto/railstitch/v1/*.proto)
RELEASED := proto/released.binpb
STUBS_ROOT := services
PROTOC := PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m grpc_tools.protoc -Iproto

PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile
COMPOSE_DEMO := $(BIN)/railstitch compose services/railstitch/examples/demo --clock reports --build .

.PHONY: demo compiled test test-slow test-compose test-install image compose-files lint released-protos stubs check-stubs lock

# Plans the synthetic demo corridor into out/demo.
demo: $(PRODUCT)
	$(BIN)/railstitch demo

# All is compiled first, so that the workers and the many processes that they start need not.
compiled: $(TOOLS)
	$(BIN)/python -m compileall -q services benchmarks
	$(BIN)/python -c 'from railstitch.engine.warmup import warm_up; warm_up()'

test: compiled
	$(PYTEST) -m 'not slow'

test-slow: compiled
	$(PYTEST) -m slow

# Builds the image, and tests the live system in containers.
test-compose: $(TOOLS)
	$(BIN)/pytest tests/compose

# Installs from a wheel and from the git URL, and runs the demo from each. It takes some minutes.
test-install: $(TOOLS)
	$(BIN)/pytest -rP tests/install/trial.py

# Builds the image `railstitch` where there is no image registry.
image: | $(BIN)/python
	PYTHON=$(BIN)/python deploy/build-image.sh

# Writes the demo's compose files again.
compose-files: $(PRODUCT)
	$(COMPOSE_DEMO) --out docker-compose.yml
	$(COMPOSE_DEMO) --out deploy/three-nodes/docker-compose.yml --nats-nodes 3

lint: $(TOOLS) check-stubs
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf format --diff --exit-code
	$(BIN)/buf breaking --against $(RELEASED)

# At a release: from then on, `make lint` refuses what would break today's protos.
released-protos: $(TOOLS)
	$(BIN)/buf build --exclude-source-info --output $(RELEASED)

# Generates services/railstitch/v1 from proto/.
stubs: $(TOOLS)
	@$(PROTOC) --python_out=$(STUBS_ROOT) --mypy_out=quiet:$(STUBS_ROOT) $(PROTOS)
	@$(PROTOC) --grpc_python_out=$(STUBS_ROOT) --mypy_grpc_out=quiet:$(STUBS_ROOT) \
		$$(grep -l '^service ' $(PROTOS))

check-stubs: $(TOOLS)
	@fresh=$$(mktemp -d) && trap 'rm -r "$$fresh"' EXIT && \
	$(MAKE) --no-print-directory stubs STUBS_ROOT="$$fresh" && \
	diff -rq -x __init__.py -x __pycache__ "$$fresh/railstitch/v1" services/railstitch/v1 || \
	{ echo 'The stubs do not match proto/. Run: make stubs'; exit 1; }

# Pins what pyproject.toml asks for, keeping the pins that still fit. UPGRADE=1 renews them all.
lock: $(TOOLS)
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--quiet --no-header --no-annotate $(if $(UPGRADE),--upgrade) --output-file $(LOCK)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Railstitch needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

$(PRODUCT): $(LOCK) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint $(LOCK) --editable .
	@touch $@

$(TOOLS): $(LOCK) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint $(LOCK) --editable '.[dev]'
	@touch $@ $(PRODUCT)
