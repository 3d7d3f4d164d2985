# `make bench` runs every benchmark, and `make bench BENCH='queue-lock spin'` only those.
# `bench/run.py --help` lists the names and the flags that BENCH may hold.

.PHONY: bench
bench: $(BUILD)/maudlin
	$(PYTHON) bench/run.py --bin $< $(BENCH)
