# Runs the snippets in README.md and docs/, and compares what they print with what is shown.

.PHONY: snippet-test
snippet-test: $(BUILD)/maudlin
	@tests/run_snippets.py --binary $<
