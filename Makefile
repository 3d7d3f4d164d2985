# `make` builds build/maudlin and installs nothing. The other targets are in mk/.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra
LAYERS := core parser modules rewrite modelcheck meta shell

ALL_CPPFLAGS = -I. -Iinclude -I$(BUILD)/generated -D_GNU_SOURCE $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread -fno-strict-aliasing $(WARNINGS) $(CFLAGS)
LIBRARIES = -lgmp -lm -ldl -pthread

# A folder named mpi needs Open MPI and is built by `make mpi` alone.
SOURCES := $(filter-out shell/main.c,$(shell find $(wildcard $(LAYERS)) -name mpi -prune -o -name '*.c' -print | sort))
GENERATED_SOURCES :=
GENERATED_HEADERS :=
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED_SOURCES:.c=.o)
ARCHIVE := $(BUILD)/internal.a

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
all: $(BUILD)/maudlin

include mk/generate.mk

$(BUILD)/maudlin: $(BUILD)/shell/main.o $(ARCHIVE)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(ARCHIVE): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c | $(GENERATED_HEADERS)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

include $(filter-out mk/generate.mk,$(wildcard mk/*.mk))
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
