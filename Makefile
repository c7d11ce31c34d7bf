# Each target does its own set-up: system packages, .venv and the C build.
PYTHON ?= python3
VENV ?= .venv
GRAPHS ?= 20000
SEED ?= 0
RUN := $(VENV)/bin/python
INSTALL := $(RUN) -m pip install -q --disable-pip-version-check --no-compile
# pip would write bytecode on one core, and for the libraries' own tests too.
BYTECODE := $(RUN) -m compileall -qq -j0 -x '/site-packages/.*/tests/' $(VENV)/lib || true

CHECKS := check-sdist check-git check-wheel check-oldest check-newest
# These download other systems, so they are no part of `make test`.
PLATFORMS := check-windows check-arm check-conda

.PHONY: demo test sanitize soak wheel wheel-windows check-install $(CHECKS) $(PLATFORMS) system clean
.NOTPARALLEL:

demo: $(VENV)/run.stamp
	$(RUN) build_ext.py
	$(RUN) examples/demo.py

test: $(VENV)/dev.stamp
	NX_FVS_STRICT=1 $(RUN) build_ext.py
	$(RUN) -m tools.stages

sanitize: $(VENV)/dev.stamp
	$(RUN) -m tools.sanitize

soak: $(VENV)/dev.stamp
	$(RUN) build_ext.py
	$(RUN) -m tools.soak --graphs $(GRAPHS) --seed $(SEED)

wheel: $(VENV)/dev.stamp
	$(RUN) -m tools.make_wheel

wheel-windows: $(VENV)/dev.stamp
	$(RUN) -m tools.platforms.windows_wheel

$(PLATFORMS): check-%: $(VENV)/dev.stamp
	$(RUN) -m tools.platforms.$* $(CHECK)

check-install: $(VENV)/dev.stamp
	$(RUN) build_ext.py
	$(RUN) -m tools.check_install

$(CHECKS): check-%: $(VENV)/dev.stamp
	$(RUN) build_ext.py
	$(RUN) -m tools.check_install $*

system:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	  { echo "nx-fvs needs Python 3.11 or later: make PYTHON=/path/to/python"; exit 1; }
	@set -e; need=""; \
	command -v "$(firstword $(CC))" >/dev/null || need="$$need build-essential"; \
	if [ "$$(uname)" = Linux ] && ! test -f "$$(gcc -print-file-name=libasan.so 2>/dev/null)"; then \
	  need="$$need gcc"; \
	fi; \
	command -v git >/dev/null || need="$$need git"; \
	$(PYTHON) -c 'import ensurepip' 2>/dev/null || need="$$need python3-venv"; \
	test -f "$$($(PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" \
	  || need="$$need python3-dev"; \
	if [ -z "$$NX_FVS_LP_SOLVE_PREFIX" ]; then \
	  test -f /usr/include/lpsolve/lp_lib.h || need="$$need liblpsolve55-dev"; \
	  command -v lp_solve >/dev/null || need="$$need lp-solve"; \
	fi; \
	if [ -z "$$need" ]; then exit 0; fi; \
	if [ "$$(id -u)" = 0 ]; then sudo=""; else sudo=sudo; fi; \
	if command -v apt-get >/dev/null && command -v "$${sudo:-env}" >/dev/null; then \
	  echo "Installing$$need"; \
	  $$sudo apt-get update -qq || echo "apt-get update failed; trying the lists at hand"; \
	  $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $$need; \
	else \
	  echo "Cannot run apt-get as root here. If the build misses a compiler or lp_solve, install"; \
	  echo "your system's form of:$$need (see docs/install.md)."; \
	fi

$(RUN): | system
	$(PYTHON) -m venv $(VENV)

$(VENV)/run.stamp: pyproject.toml | system $(RUN)
	$(INSTALL) "setuptools>=77" -e .
	@$(BYTECODE)
	@touch $@

$(VENV)/dev.stamp: pyproject.toml | system $(RUN)
	$(INSTALL) -e ".[dev]"
	@$(BYTECODE)
	@touch $@ $(VENV)/run.stamp

clean:
	rm -rf build dist .venv *.egg-info nx_fvs/*/*.so
