# The system's own Python is an optimized build, and a fifth faster than one that pyenv compiles.
SYSTEM_PYTHON := /usr/bin/python3
IS_USABLE := -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell [ "$$(uname)" = Linux ] && $(SYSTEM_PYTHON) $(IS_USABLE) 2>/dev/null && echo $(SYSTEM_PYTHON) || echo python3)
VENV := .venv
PIP := $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check

# SlipCover costs little. On Python 3.11, coverage.py's tracer would slow every library too.
SLIPCOVER := -m slipcover --source calculations,certification,portal --omit '*/migrations/*' --skip-covered
PYTEST := $(VENV)/bin/python $(if $(COVERAGE),$(SLIPCOVER)) -m pytest --numprocesses=2 --dist=loadgroup

# Without cached bytecode, each process that a test starts would compile the whole portal again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: benchmark setup setup-tests demo test test-quick
.NOTPARALLEL:

setup: $(VENV)/requirements.txt
	@scripts/system-packages portal

demo: setup
	@exec $(VENV)/bin/python manage.py demo

test: setup-tests
	$(PYTEST) $(ARGS)

test-quick: setup-tests
	$(PYTEST) -m 'not (browser or faults or slow)' $(ARGS)

benchmark: setup-tests
	$(VENV)/bin/python -m benchmarks $(ARGS)

setup-tests: setup $(VENV)/requirements-dev.txt
	@scripts/system-packages tests

$(VENV)/created:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "ReliefCert needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12")'
	@PYTHON=$(PYTHON) scripts/system-packages python
	@test -x $(VENV)/bin/python || $(PYTHON) -m venv $(VENV)
	@$(VENV)/bin/python -m pip --version >/dev/null 2>&1 || $(VENV)/bin/python -m ensurepip >/dev/null
	@touch $@

$(VENV)/%.txt: %.txt $(VENV)/created
	@echo "Installing $< into $(VENV)"
	@$(PIP) --requirement $<
	@cp $< $@
