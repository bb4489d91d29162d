# What differs between the systems that segsim is built for. The top Makefile includes this.

TARGET := $(shell $(CC) -dumpmachine)
PLATFORM := $(if $(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)),windows,$(if \
	$(findstring darwin,$(TARGET))$(findstring macos,$(TARGET)),macos,linux))

# Linux is the rule, and the other two change what they must.
OS_FOLDER := sim/util/os/posix
EXE :=
SHARED_LIBRARY := libsegsim.so.0
LINK_NAME := libsegsim.so
module_file = $(1).so
# No fused multiply-add: results must not depend on the compiler or the processor.
PLATFORM_FLAGS := -ffp-contract=off -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -pthread
CODE_FLAGS := -fPIC -fvisibility=hidden
SYSTEM_LIBRARIES := -lm -ldl -pthread
SHARED_FLAGS = -shared -Xlinker -soname=$(SHARED_LIBRARY)

# keep_names_private OBJECT: makes all but the public names local, so that none can clash with the
# user's. PUBLIC_NAMES lists them.
keep_names_private = $(OBJCOPY) --wildcard $(PUBLIC_NAMES:%=--keep-global-symbol='%') $(1)
PUBLIC_NAMES := segsim_* __wrap_exit

# How a program for the host is linked: its calls of exit come to segsim, it starts in the HAL, and
# it finds the modules by its run path.
WRAP_EXIT := -Wl,--wrap=exit
WRAP_MAIN := -Wl,--wrap=main
FIND_MODULES := -Wl,--disable-new-dtags,-rpath,$${moduledir}

ifeq ($(PLATFORM),linux)
# libzip is loaded by its soname when an archive is opened, so only the tests link it. ISA-L is loaded
# in the same way, and is optional.
soname_of = $(shell $(OBJDUMP) -p "$$($(PKG_CONFIG) --variable=libdir $(1))/$(1).so" | sed -n 's/^ *SONAME *//p')
LIBZIP_SONAME ?= $(call soname_of,libzip)
ISAL_SONAME ?= $(if $(shell $(PKG_CONFIG) --exists libisal && echo yes),$(call soname_of,libisal))
SONAME_FLAGS = -DLIBZIP_SONAME='"$(LIBZIP_SONAME)"' $(ISAL_SONAME:%=-DISAL_SONAME='"%"')
LOADED_PACKAGES := libzip
endif

ifeq ($(PLATFORM),macos)
SHARED_LIBRARY := libsegsim.0.dylib
LINK_NAME := libsegsim.dylib
PLATFORM_FLAGS += -D_DARWIN_C_SOURCE
SYSTEM_LIBRARIES := -lm
SHARED_FLAGS = -dynamiclib -install_name @rpath/$(SHARED_LIBRARY)
# Apple's linker has made hidden names local already.
keep_names_private = true
WRAP_EXIT := -Wl,-alias,___wrap_exit,_exit
WRAP_MAIN := -Wl,-e,___wrap_main -Wl,-alias,_main,___real_main -Wl,-undefined,dynamic_lookup
FIND_MODULES := -Wl,-rpath,$${moduledir}
endif

WINDOWS_FLAGS := -ffp-contract=off -D_GNU_SOURCE -D__USE_MINGW_ANSI_STDIO=1 -D_WIN32_WINNT=0x0A00
ifeq ($(PLATFORM),windows)
OS_FOLDER := sim/util/os/windows
EXE := .exe
SHARED_LIBRARY := libsegsim-0.dll
LINK_NAME :=
module_file = segsim-$(1).dll
PLATFORM_FLAGS := $(WINDOWS_FLAGS)
CODE_FLAGS :=
# Windows gives the main thread a quarter of the stack that Linux does.
SYSTEM_LIBRARIES := -Wl,--stack,8388608
SHARED_FLAGS = -shared -static-libgcc -Wl,--exclude-libs,ALL,--output-def,$(BUILD)/libsegsim-0.def
# The linker merges the compiler's pointers to variables by name, so those must stay global.
PUBLIC_NAMES += .refptr.*
FIND_MODULES :=
endif
