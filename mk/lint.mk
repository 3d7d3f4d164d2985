# `make lint` runs every check of the sources; each is also a target of its own.

LINT_PACKAGES := clang-format clang-tidy flake8 mypy shellcheck
LINT_JOBS ?= $(shell nproc)
LINTED = $(LAYERS) include tests examples bench mk
linted = $(shell find $(LINTED) -name '$(1)' | sort)

.PHONY: lint format-check tidy-check python-check script-check layer-check

lint:
	$(call require,$(BUILD_PACKAGES) $(TEST_PACKAGES) $(MPI_PACKAGES) $(LINT_PACKAGES))
	@$(MAKE) --no-print-directory -k layer-check format-check python-check script-check tidy-check

layer-check:
	@sh mk/layers.sh $(LAYERS)

format-check:
	@clang-format --dry-run --Werror $(call linted,*.[ch])

# clang-tidy counts the warnings that it hides in system headers, unless carets are off.
tidy-check: $(GENERATED_HEADERS)
	@printf '%s\n' $(call linted,*.c) | xargs -P $(LINT_JOBS) -I FILE \
	    clang-tidy --quiet FILE -- -std=c11 -fno-caret-diagnostics $(ALL_CPPFLAGS) $(MPI_CPPFLAGS)

python-check:
	@flake8 --max-line-length 100 $(call linted,*.py)
	@mypy --strict --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(call linted,*.py))

script-check:
	@shellcheck .ci/run $(call linted,*.sh)
