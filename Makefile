PYTHON ?= python3
EXPERIMENT ?= bench
REPLICAS ?= $(if $(filter members,$(EXPERIMENT)),2,1)
DATA ?= ../shared
BIN := .venv/bin
# So short a run never earns back the time of the optimising compiler.
MVN := MAVEN_OPTS="-XX:TieredStopAtLevel=1 $$MAVEN_OPTS" \
  mvn --batch-mode --no-transfer-progress -f cypher/plugin/pom.xml -Pchecks
MYPY := mypy-linux mypy-darwin mypy-win32

.PHONY: demo test test-slow lint lint-python lint-java $(MYPY)
.PHONY: bench bench-waiting bench-networkx bench-import bench-generators
.PHONY: bench-scale bench-load bench-start bench-queries

# Make and the shell see SOURCE only as a variable of the environment, so any file name will do.
demo: export WORKBENCH_DEMO_SOURCE := $(value SOURCE)
demo: .venv/.product
	@$(BIN)/workbench demo $${WORKBENCH_DEMO_SOURCE:+"$$WORKBENCH_DEMO_SOURCE"}

test: .venv/.test
	$(MVN) test
	$(BIN)/pytest --numprocesses 2 --dist loadgroup --max-worker-restart 0

test-slow: .venv/.test
	$(BIN)/pytest -m slow

lint: lint-python lint-java

lint-python: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(MAKE) --no-print-directory --jobs 3 $(MYPY)
	$(BIN)/lint-imports

# Each platform has its own cache, since mypy discards one that was made for another.
$(MYPY): mypy-%:
	$(BIN)/mypy --platform $* --cache-dir .mypy_cache/$*

lint-java:
	$(MVN) --quiet fmt:check test-compile

# An experiment on a new server, which is removed afterwards. Its report goes to reports/.
bench: .venv/.test
	unset NEO4J_URI; export WORKBENCH_HOME="$$(mktemp -d)"; \
	trap '$(BIN)/workbench server stop; rm -rf "$$WORKBENCH_HOME"' EXIT; trap 'exit 130' INT; \
	$(BIN)/workbench server start --replicas $(REPLICAS) >/dev/null && \
	$(BIN)/workbench compare --experiment "$(EXPERIMENT)" --out "reports/$(notdir $(EXPERIMENT))" \
	  --replace $(if $(wildcard $(DATA)),--data "$(DATA)")

bench-import: .venv/.test
	$(BIN)/python -m benchmarks.loading "$(DATA)/graphs"
	$(BIN)/python -m benchmarks.offline_import
	$(BIN)/python -m benchmarks.generators

bench-waiting: .venv/.test
	$(BIN)/python -m benchmarks.waiting "$(DATA)/graphs"

bench-generators: .venv/.test
	$(BIN)/python -m benchmarks.spark_generators

bench-networkx: .venv/.test
	$(BIN)/python -m benchmarks.networkx_backend "$(DATA)/graphs"

bench-load: .venv/.test
	$(BIN)/python -m benchmarks.shared_heap
	$(BIN)/python -m benchmarks.load

bench-scale bench-start bench-queries: bench-%: .venv/.test
	$(BIN)/python -m benchmarks.$*

.venv/.product: pyproject.toml
	@echo "Installing into .venv"
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: .venv/.product
	@$(BIN)/pip install --quiet --editable ".[$*]"
	@touch $@
