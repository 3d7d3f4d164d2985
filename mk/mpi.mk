# `make mpi` builds build/maudlin-mpi, and `make mpi-test` tries it on this machine. Only these two
# need Open MPI. To use another MPI, set MPI_CPPFLAGS and MPI_LIBRARIES.

MPICC ?= mpicc
MPI_CPPFLAGS ?= $(addprefix -isystem ,$(shell $(MPICC) --showme:incdirs))
MPI_LIBRARIES ?= $(shell $(MPICC) --showme:link)
MPI_PACKAGES := libopenmpi-dev openmpi-bin
MPI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard modelcheck/mpi/*.c shell/mpi/*.c))

.PHONY: mpi mpi-test

mpi:
	$(call require,$(BUILD_PACKAGES) $(MPI_PACKAGES))
	@$(MAKE) --no-print-directory $(BUILD)/maudlin-mpi

# MPI_TEST_FLAGS=--full adds the benchmarks and the LMST variants.
mpi-test: mpi
	$(call require,python3 procps)
	@$(MAKE) --no-print-directory $(BUILD)/maudlin
	$(PYTHON) tests/mpi/run.py --build $(BUILD) $(MPI_TEST_FLAGS)

$(BUILD)/modelcheck/mpi/cluster.o $(BUILD)/shell/mpi/main.o: private ALL_CPPFLAGS += $(MPI_CPPFLAGS)

$(BUILD)/maudlin-mpi: $(MPI_OBJECTS) $(ARCHIVE)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(MPI_LIBRARIES) $(LIBRARIES)
