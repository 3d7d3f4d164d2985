# Tests of the program as a whole (flags, files, JSON, the prompt) and of the embedding examples.

TEST_TARGETS += shell-test embed-test
TEST_PACKAGES += libedit-dev

.PHONY: shell-test embed-test

shell-test: $(BUILD)/maudlin
	MAUDLIN=$< $(PYTHON) -m unittest discover -s tests/shell

$(BUILD)/embed: examples/embed/embed.c $(BUILD)/libmaudlin.a
	$(CC) -Iinclude $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

# Python cannot load a library that was built with a sanitizer.
embed-test: $(BUILD)/embed $(BUILD)/libmaudlin.so
	! nm -g --defined-only $(BUILD)/libmaudlin.a | grep ' [A-Z] ' | grep -v ' maudlin_'
	$< examples/embed/buffer.maude >$(BUILD)/embed.txt
	diff examples/embed/expected.txt $(BUILD)/embed.txt
ifeq ($(findstring -fsanitize,$(CFLAGS)),)
	$(PYTHON) examples/embed/embed.py $(BUILD)/libmaudlin.so | diff examples/embed/expected.txt -
endif
