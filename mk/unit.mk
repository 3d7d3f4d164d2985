# Unit tests: each tests/unit/test_*.c is a cmocka program, and the other files there are
# helpers that any of them may use.

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
UNIT_HELPERS := $(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c))

$(BUILD)/tests/helpers.a: $(UNIT_HELPERS:%.c=$(BUILD)/%.o)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/helpers.a $(ARCHIVE)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) -lcmocka

.PHONY: unit-test
unit-test: $(UNIT_TESTS)
	@for test in $^; do $$test || exit 1; done
