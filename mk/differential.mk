# Comparison with Maude on random modules: `differential` in full, `differential-quick` for CI.
# Both need `maude` on the PATH.

DIFFERENTIAL = $(PYTHON) tests/differential/run.py --bin $(BUILD)/maudlin

.PHONY: differential differential-quick
differential: $(BUILD)/maudlin
	$(DIFFERENTIAL) --cases 10000 --jobs $$(nproc) $(DIFFERENTIAL_FLAGS)

differential-quick: $(BUILD)/maudlin
	$(DIFFERENTIAL) --cases 150 $(DIFFERENTIAL_FLAGS)
