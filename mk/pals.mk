# The PALS library against independent simulators. MAUDLIN_TEST_SCALE=10 makes a longer run.

TEST_TARGETS += pals-test

.PHONY: pals-test
pals-test: $(BUILD)/maudlin
	MAUDLIN=$< $(PYTHON) -B -m unittest discover -s tests/pals
