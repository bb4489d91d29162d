# The headless program and the libraries for Windows, built on Debian. The top Makefile includes this.

.PHONY: windows windows-check

MINGW := x86_64-w64-mingw32
WINDOWS := $(BUILD)/windows
WINDOWS_LIBRARIES := $(WINDOWS)/libraries
WINDOWS_PACKAGE := $(abspath $(WINDOWS))/package
WINDOWS_MAKE = PKG_CONFIG_LIBDIR=$(WINDOWS_LIBRARIES)/lib/pkgconfig PKG_CONFIG_PATH= \
	$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(WINDOWS) HEADLESS=1 CC=$(MINGW)-gcc \
	AR=$(MINGW)-ar OBJCOPY=$(MINGW)-objcopy LDFLAGS="-static -s"

$(WINDOWS_LIBRARIES)/lib/pkgconfig/libzip.pc: frontend/package/windows-libraries
	@sh $< $(WINDOWS_LIBRARIES)

# The package is an installed tree that can be copied anywhere, with the libraries that it needs.
windows:
	@sh .ci/packages windows
	@$(MAKE) --no-print-directory -s $(WINDOWS_LIBRARIES)/lib/pkgconfig/libzip.pc
	@rm -rf $(WINDOWS_PACKAGE)
	@+$(WINDOWS_MAKE) install PREFIX=$(WINDOWS_PACKAGE)
	@cp $(WINDOWS_LIBRARIES)/lib/*.a $(WINDOWS_PACKAGE)/lib
	@cp -R $(WINDOWS_LIBRARIES)/licences $(WINDOWS_PACKAGE)/share/doc/segsim

# The warnings are errors here, as in `make strict`. MinGW's own isnan draws the one that is left out.
WINDOWS_STRICT = $(WARNINGS) $(STRICT) -Wno-float-conversion
windows-check: all
	@sh .ci/packages build avr windows wine
	@$(MAKE) --no-print-directory -s windows WARNINGS="$(WINDOWS_STRICT)"
	@sh .ci/windows-compiles $(WINDOWS_LIBRARIES) -std=c11 $(WINDOWS_FLAGS) $(WINDOWS_STRICT)
	@bash .ci/windows-check $(abspath $(BUILD)) $(WINDOWS_PACKAGE)
