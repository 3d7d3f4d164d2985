# `make bench` runs every benchmark, and `make bench BENCH='queue-lock spin'` only those.
# `bench/benchmark.py --help` lists the names and the flags that BENCH may hold.

.PHONY: bench
bench: $(BUILD)/maudlin
	$(PYTHON) bench/benchmark.py --bin $< $(BENCH)
