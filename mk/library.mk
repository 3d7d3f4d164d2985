# libmaudlin, static and shared. Both export the functions of include/maudlin.h and nothing else.

OBJCOPY ?= objcopy
LIBRARY_SONAME := libmaudlin.so.0
LIBRARY_OBJECTS = $(filter-out $(BUILD)/shell/program/%,$(OBJECTS))

# The program and the libraries are made of the same objects.
ALL_CFLAGS += -fPIC -fno-semantic-interposition

.PHONY: library
library: $(BUILD)/libmaudlin.a $(BUILD)/libmaudlin.so

$(BUILD)/maudlin.o: $(LIBRARY_OBJECTS)
	@$(LD) -r -o $@ $^
	$(OBJCOPY) --wildcard --keep-global-symbol='maudlin_*' $@

$(BUILD)/libmaudlin.a: $(BUILD)/maudlin.o
	@rm -f $@
	$(AR) rcs $@ $<

$(BUILD)/$(LIBRARY_SONAME): $(BUILD)/maudlin.o
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(LIBRARY_SONAME) -o $@ $< $(LIBRARIES)

$(BUILD)/libmaudlin.so: $(BUILD)/$(LIBRARY_SONAME)
	ln -sf $(LIBRARY_SONAME) $@
