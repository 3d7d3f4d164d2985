# `make fuzz` runs libFuzzer on the front end, with ASan and UBSan, for FUZZ_SECONDS. It needs
# Clang. The corpus grows from run to run, and an input that crashes is saved beside it; to see
# that crash again, run `build-fuzz/fuzz FILE`.

FUZZ_BUILD ?= build-fuzz
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 1800

# Tracing comparisons would halve the speed, and the dictionary already has the keywords.
FUZZ_CFLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all \
    -fno-sanitize-coverage=trace-cmp

$(BUILD)/fuzz: $(BUILD)/tests/fuzz/front_end.o $(ARCHIVE)
	$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LIBRARIES)

.PHONY: fuzz fuzzer
fuzzer:
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' $(FUZZ_BUILD)/fuzz

fuzz: fuzzer
	$(PYTHON) tests/fuzz/seeds.py $(FUZZ_BUILD)/corpus tests/language examples
	$(FUZZ_BUILD)/fuzz -dict=tests/fuzz/maude.dict -max_len=2000 -timeout=600 -detect_leaks=0 \
	    -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(FUZZ_BUILD)/ $(FUZZ_FLAGS) $(FUZZ_BUILD)/corpus
