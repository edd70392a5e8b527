# Installing the program, and packaging it for Debian 12.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
MANUAL := $(BUILD)/partshot.1

.PHONY: install uninstall deb

$(MANUAL): docs/partshot.1.in .make/manual.sh $(BUILD)/partshot
	@sh .make/manual.sh $(BUILD)/partshot $< > $@

## install: copy the program and its man page under PREFIX (/usr/local), and under DESTDIR if that is set
install: $(BUILD)/partshot $(MANUAL)
	install -D -m 755 $(BUILD)/partshot '$(DESTDIR)$(BINDIR)/partshot'
	install -D -m 644 $(MANUAL) '$(DESTDIR)$(MANDIR)/man1/partshot.1'

## uninstall: remove what `make install` copied
uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/partshot' '$(DESTDIR)$(MANDIR)/man1/partshot.1'

## deb: install missing packages, and build a Debian package with a systemd unit
deb: packages
	@$(MAKE) $(PARALLEL) $(MANUAL)
	@sh .make/debian/build.sh $(BUILD) $(VERSION)
