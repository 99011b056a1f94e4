VENV := .venv
BIN := $(VENV)/bin

PROTOS := $(wildcard proto/railstitch/v1/*.proto)
STUBS_ROOT ?= services
PROTOC := PATH="$(abspath $(BIN)):$$PATH" $(BIN)/python -m grpc_tools.protoc -Iproto

.PHONY: stubs

stubs:
	$(PROTOC) --python_out=$(STUBS_ROOT) --mypy_out=quiet:$(STUBS_ROOT) $(PROTOS)
	services="$$(grep -l '^service ' $(PROTOS))"; [ -z "$$services" ] || \
	$(PROTOC) --grpc_python_out=$(STUBS_ROOT) --mypy_grpc_out=quiet:$(STUBS_ROOT) $$services
