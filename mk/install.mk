# Installing and packaging: see docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
INSTALL ?= install
MAINTAINER ?= The Maudlin project

VERSION = $(shell sed -n 's/.*define MAUDLIN_VERSION "\(.*\)"/\1/p' include/maudlin.h)
TARBALL = $(BUILD)/maudlin-$(VERSION).tar.gz
DEB_ROOT = $(abspath $(BUILD))/deb

# These keep their paths, below share/maudlin.
SHARED_FILES = $(wildcard *.md) LICENSE \
               $(shell find examples prelude docs -name __pycache__ -prune -o -type f -print)

.PHONY: install uninstall dist deb install-test

install: $(BUILD)/maudlin library
	$(INSTALL) -D $(BUILD)/maudlin "$(DESTDIR)$(BINDIR)/maudlin"
	$(INSTALL) -D -m 644 mk/maudlin.1 "$(DESTDIR)$(MANDIR)/man1/maudlin.1"
	$(INSTALL) -D -m 644 include/maudlin.h "$(DESTDIR)$(INCLUDEDIR)/maudlin.h"
	$(INSTALL) -D -m 644 $(BUILD)/libmaudlin.a "$(DESTDIR)$(LIBDIR)/libmaudlin.a"
	$(INSTALL) -m 644 $(BUILD)/$(LIBRARY_SONAME) "$(DESTDIR)$(LIBDIR)/$(LIBRARY_SONAME)"
	ln -sf $(LIBRARY_SONAME) "$(DESTDIR)$(LIBDIR)/libmaudlin.so"
	@$(INSTALL) -d "$(DESTDIR)$(LIBDIR)/pkgconfig"
	@sh mk/pkg-config.sh "$(VERSION)" "$(PREFIX)" "$(LIBDIR)" "$(INCLUDEDIR)" "$(LIBRARIES)" | \
	    $(INSTALL) -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/maudlin.pc"
	@for file in $(SHARED_FILES); do \
	    $(INSTALL) -D -m 644 $$file "$(DESTDIR)$(DATADIR)/maudlin/$$file" || exit 1; \
	done

# Files that a user has added below share/maudlin stay.
uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/maudlin" "$(DESTDIR)$(MANDIR)/man1/maudlin.1" \
	    "$(DESTDIR)$(INCLUDEDIR)/maudlin.h"
	@for file in libmaudlin.a libmaudlin.so $(LIBRARY_SONAME) pkgconfig/maudlin.pc; do \
	    rm -f "$(DESTDIR)$(LIBDIR)/$$file" || exit 1; \
	done
	@for file in $(SHARED_FILES); do \
	    rm -f "$(DESTDIR)$(DATADIR)/maudlin/$$file" || exit 1; \
	done
	@[ ! -d "$(DESTDIR)$(DATADIR)/maudlin" ] || \
	    find "$(DESTDIR)$(DATADIR)/maudlin" -type d -empty -delete

# The files that git tracks or, in an unpacked tarball, all but what has been built.
dist:
	@mkdir -p $(BUILD)
	@if [ -e .git ]; then git ls-files; else \
	    find . \( -path './build*' -o -path './$(BUILD)' -o -name __pycache__ \) -prune -o \
	        -type f -printf '%P\n' | sort; \
	fi >$(BUILD)/dist-files
	tar -czf $(TARBALL) --owner=0 --group=0 --numeric-owner \
	    --transform 's,^,maudlin-$(VERSION)/,S' --files-from $(BUILD)/dist-files

deb: $(BUILD)/maudlin library
	rm -rf "$(DEB_ROOT)"
	@$(MAKE) --no-print-directory install DESTDIR="$(DEB_ROOT)" PREFIX=/usr
	sh mk/deb.sh "$(DEB_ROOT)" "$(VERSION)" "$(MAINTAINER)" $(BUILD)

# Compiles the last commit once more, so it is not part of `make test`.
install-test:
	$(call require,$(BUILD_PACKAGES) git pkgconf python3)
	sh tests/install.sh
