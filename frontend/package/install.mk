# Installing and packaging. The top Makefile includes this.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

.PHONY: install uninstall deb install-check

STATIC_LIBRARIES := $(BUILD)/libsegsim.a $(HOST_LIBRARIES)
EVERY_MODULE := $(DRAW_MODULE) $(WINDOW_MODULE)

# What a user's program links besides segsim's own libraries. Windows has no run path, so -lsegsim
# is the static library there.
LIBRARY_NEEDS := -lcjson -lm
ALWAYS_NEEDS := $(if $(LINK_NAME),,$(LIBRARY_NEEDS))
HOST_NEEDS := -lcjson $(if $(LOADED_PACKAGES),,-lzip) -lz $(SYSTEM_LIBRARIES)

# in_environment NAMES: hands these variables to a command, whatever characters they hold.
in_environment = $(foreach name,$(1),$(name)='$(subst ','\'',$($(name)))')
FOR_TEMPLATES := VERSION PLATFORM EXE SHARED_LIBRARY LIBRARY_NEEDS ALWAYS_NEEDS HOST_NEEDS \
	WRAP_EXIT WRAP_MAIN FIND_MODULES
FOR_INSTALLING := $(FOR_TEMPLATES) DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR BUILD PROGRAMS \
	MODULES EVERY_MODULE STATIC_LIBRARIES LINK_NAME HAVE_AVR

install: all
	@$(call in_environment,$(FOR_INSTALLING)) sh frontend/package/install add
	@echo "Installed under $(DESTDIR)$(PREFIX)."

uninstall:
	@$(call in_environment,$(FOR_INSTALLING)) sh frontend/package/install remove

# With PKG_CONFIG_PATH set to this folder, firmware builds with no install.
all: $(patsubst %,$(BUILD)/pkgconfig/segsim-%.pc,host $(HALS))
$(BUILD)/pkgconfig/%.pc: frontend/package/%.pc.in frontend/package/platform.mk sim/segsim.h
	@mkdir -p $(@D)
	@$(call in_environment,$(FOR_TEMPLATES)) THE_PREFIX='$${pcfiledir}/..' THE_LIBDIR='$${prefix}' \
		THE_INCLUDEDIR='$${prefix}/include' THE_MODULEDIR='$${prefix}/modules' \
		sh frontend/package/fill-in $< >$@

deb: all
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory -s install DESTDIR=$(BUILD)/deb/segsim PREFIX=/usr
	@sh frontend/package/deb $(BUILD) $(VERSION) $(LIBZIP_SONAME) $(ISAL_SONAME)

install-check: all
	@sh .ci/packages install docs
	@MAKE="$(MAKE)" sh .ci/install-check $(abspath $(BUILD))
