# `make test` and `make paper`. Each first installs the Debian packages that it lacks.
#
# Other files add to `make test` with `TEST_TARGETS += name`, and name the packages that their
# targets need with `TEST_PACKAGES += name`.

INSTALL_PACKAGES ?= yes
PYTHON ?= python3
BUILD_PACKAGES := gcc libc6-dev bison flex libgmp-dev libedit-dev
TEST_PACKAGES += libcmocka-dev python3

# $(call require,PACKAGES) is a recipe line.
require = $(if $(filter yes,$(INSTALL_PACKAGES)),@sh mk/packages.sh $(1))

.PHONY: test language-test paper

# The work is left to a second make, so that even with -j nothing starts before the packages are in.
test:
	$(call require,$(BUILD_PACKAGES) $(TEST_PACKAGES))
	@$(MAKE) --no-print-directory unit-test language-test $(TEST_TARGETS)

# For example: make language-test TEST_FLAGS=--native=always
language-test: $(BUILD)/maudlin
	$(PYTHON) tests/run_language.py --bin $< $(TEST_FLAGS)

paper:
	$(call require,$(BUILD_PACKAGES))
	@$(MAKE) --no-print-directory $(BUILD)/maudlin
	$(BUILD)/maudlin -no-banner -batch examples/circuit/run.maude </dev/null
	$(BUILD)/maudlin -no-banner -batch examples/lmst/check.maude </dev/null

# In `make -j all test`, the second make must not build beside the first.
test paper mpi: | $(filter all library,$(MAKECMDGOALS))
