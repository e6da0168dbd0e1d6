# The rules that ship the product: install, uninstall, dist and deb; and docs, which rewrites the generated parts of the manual.

VERSION := $(shell sed -n 's/.*define TSHDG_VERSION "\(.*\)"/\1/p' lib/base/tool.h)
SCRIPTS := airfoil-geo cascade-geo passage-mesh adapt-frequencies sweep-case copy-case
COMMANDS := $(TOOLS) $(SCRIPTS)
PAGES := $(COMMANDS:%=$(BUILD)/man/%.1)
RELEASED := README.md CHANGELOG.md LICENSE Makefile .ci .clang-format .clang-tidy .gitignore docs lib packaging scripts tests tools
PACKAGES_IN ?= build
VALIDATION_RESULTS ?= build/validate
BENCH_RESULTS ?= build/bench

# For the shell, whatever characters the two hold. Not every shell expands the ~ of PREFIX=~/.local, so a leading one
# is marked with a colon, and the two are replaced.
ROOT = '$(subst ','\'',$(value DESTDIR)$(subst :~,$(HOME),$(if $(filter ~%,$(firstword $(value PREFIX))),:)$(value PREFIX)))'
REMOVE_SHARE = @test ! -e $(ROOT)/share/tshdg/Makefile || { echo "share/tshdg under that prefix holds the source; move it, or give another PREFIX" >&2; exit 1; }; \
	rm -rf $(ROOT)/share/tshdg $(ROOT)/share/doc/tshdg
UNPACK := tar -x --no-same-owner --no-same-permissions -C

.PHONY: install uninstall man docs dist deb

man: $(PAGES)

manual_page = $< --help | awk -v name=$* -v version=$(VERSION) -v others='$(COMMANDS)' -f packaging/man.awk >$@

$(TOOLS:%=$(BUILD)/man/%.1): $(BUILD)/man/%.1: $(BIN)/% packaging/man.awk
	@mkdir -p $(@D)
	$(manual_page)

$(SCRIPTS:%=$(BUILD)/man/%.1): $(BUILD)/man/%.1: scripts/% packaging/man.awk
	@mkdir -p $(@D)
	$(manual_page)

docs: $(BIN)/tsassemble $(BIN)/tssolve
	$< --keys | awk -f packaging/keys.awk >docs/case-keys.md
	PATH="$(abspath $(BIN)):$$PATH" packaging/results docs $(VALIDATION_RESULTS) $(BENCH_RESULTS)

# share/tshdg is laid out as the source is, so that the scripts find their parts and the cases their rules.
install: all man
	$(REMOVE_SHARE)
	install -d $(addprefix $(ROOT)/,bin share/tshdg share/doc/tshdg share/man/man1 share/bash-completion/completions)
	install $(addprefix $(BIN)/,$(TOOLS)) $(ROOT)/bin
	$(if $(filter 1,$(MPI)),install -D -t $(ROOT)/bin/mpi $(MPI_TOOLS:%=$(BIN)/mpi/%))
	install -m 644 $(PAGES) $(ROOT)/share/man/man1
	scripts/copy-case --files | tar -c --exclude bootstrap scripts -T - | $(UNPACK) $(ROOT)/share/tshdg
	tar -c README.md CHANGELOG.md LICENSE docs | $(UNPACK) $(ROOT)/share/doc/tshdg
	ln -s ../../tshdg/cases $(ROOT)/share/doc/tshdg/cases
	chmod -R u=rwX,go=rX $(ROOT)/share/tshdg $(ROOT)/share/doc/tshdg
	ln -sf $(SCRIPTS:%=../share/tshdg/scripts/%) $(ROOT)/bin
	for name in $(COMMANDS); do ln -sf ../../tshdg/scripts/completion.bash $(ROOT)/share/bash-completion/completions/$$name || exit; done

uninstall:
	$(REMOVE_SHARE)
	rm -f $(addprefix $(ROOT)/bin/mpi/,$(MPI_TOOLS)) && { rmdir $(ROOT)/bin/mpi 2>/dev/null || true; }
	for name in $(COMMANDS); do rm -f $(ROOT)/bin/$$name $(ROOT)/share/man/man1/$$name.1 $(ROOT)/share/bash-completion/completions/$$name; done

dist:
	@mkdir -p $(PACKAGES_IN)
	scripts/copy-case --files | tar -cz --sort=name --owner=0 --group=0 --numeric-owner --exclude __pycache__ \
		--transform 's|^|tshdg-$(VERSION)/|' -f $(PACKAGES_IN)/tshdg-$(VERSION).tar.gz $(RELEASED) -T -
	@echo $(PACKAGES_IN)/tshdg-$(VERSION).tar.gz

deb: all man
	@mkdir -p $(PACKAGES_IN)
	@stage=$$(mktemp -d) && trap 'rm -rf "$$stage"' EXIT && \
		$(MAKE) --no-print-directory install DESTDIR="$$stage/debian/tshdg" PREFIX=/usr && packaging/deb "$$stage" $(VERSION) $(PACKAGES_IN)
