# GCC would merge the jumps that end the VM's instructions, which defeats branch prediction.
ifeq ($(findstring clang,$(shell $(CC) --version)),)
$(BUILD)/rewrite/vm/vm.o: private ALL_CFLAGS += -fno-crossjumping -fno-gcse
endif
