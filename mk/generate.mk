# Generated C: the lexer, the grammar and the embedded library.

BISON ?= bison
FLEX ?= flex
GENERATED := $(BUILD)/generated
LIBRARY_FILES := $(sort $(wildcard prelude/*.maude))

GENERATED_SOURCES += $(GENERATED)/surface_grammar.c $(GENERATED)/surface_lexer.c \
                     $(GENERATED)/library_files.c
GENERATED_HEADERS += $(GENERATED)/surface_grammar.h

$(GENERATED)/surface_grammar.c $(GENERATED)/surface_grammar.h &: parser/grammar.y
	@mkdir -p $(@D)
	$(BISON) -Wall -Werror --header=$(GENERATED)/surface_grammar.h \
	    -o $(GENERATED)/surface_grammar.c $<

$(GENERATED)/surface_lexer.c: parser/lexer.l
	@mkdir -p $(@D)
	$(FLEX) -o $@ $<

# The folder is a prerequisite so that removing a file is noticed.
$(GENERATED)/library_files.c: mk/embed.sh $(LIBRARY_FILES) $(wildcard prelude)
	@mkdir -p $(@D)
	sh mk/embed.sh $(LIBRARY_FILES) >$@
