# Tests of searching and model checking that need more than a transcript.

TEST_TARGETS += exploration-test
THREAD_BUILD := $(BUILD)/tsan
THREAD_UNITS := $(addprefix $(THREAD_BUILD)/tests/unit/test_,store breadth checker)

.PHONY: exploration-test thread-test page-test

exploration-test: $(BUILD)/maudlin
	MAUDLIN=$< $(PYTHON) -m unittest discover -s tests/exploration

# Everything that starts threads, under ThreadSanitizer.
thread-test:
	@$(MAKE) --no-print-directory BUILD=$(THREAD_BUILD) CFLAGS='-O1 -g -fsanitize=thread' \
	    $(THREAD_BUILD)/maudlin $(THREAD_UNITS)
	@for test in $(THREAD_UNITS); do $$test 'threads_*' || exit 1; done
	MAUDLIN=$(THREAD_BUILD)/maudlin $(PYTHON) -m unittest discover -s tests/exploration \
	    -p test_threads.py

# The exported files, as Graphviz and a browser see them.
page-test: $(BUILD)/maudlin
	$(call require,graphviz chromium)
	MAUDLIN=$< $(PYTHON) -m unittest discover -s tests/exploration -p viewers.py
