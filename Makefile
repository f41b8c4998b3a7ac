PYTHON ?= python3
VENV := .venv
PIP := $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check

.PHONY: benchmark setup setup-tests demo test
.NOTPARALLEL:

setup: $(VENV)/requirements.txt
	@scripts/system-packages portal

demo: setup
	@exec $(VENV)/bin/python manage.py demo

test: setup-tests
	$(VENV)/bin/python -m pytest --numprocesses=2 --dist=loadgroup $(ARGS)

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
