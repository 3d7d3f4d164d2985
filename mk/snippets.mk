# Runs the snippets in README.md and docs/, and compares what they print with what is shown.

.PHONY: snippet-test
snippet-test: $(BUILD)/maudlin
	@$(PYTHON) tests/run_snippets.py --binary $<
TEST_TARGETS += snippet-test
