# The libraries and headers for firmware on the host. The top Makefile includes this.

HOST_DIR := frontend/firmware/host
HALS := arduino stm32 zephyr
HOST := $(wildcard $(HOST_DIR)/*.c)
HAL_SOURCES := $(wildcard $(HALS:%=$(HOST_DIR)/%/*.c))
HOST_INCLUDES := $(addprefix -I,$(wildcard $(HOST_DIR)/include $(HALS:%=$(HOST_DIR)/%/include)))
HOST_LIBRARIES := $(patsubst %,$(BUILD)/libsegsim-%.a,host $(HALS))

$(call objects,$(HOST)): PACKAGES := $(HEADLESS_PACKAGES)
$(call objects,$(HOST)): | need-headless
$(call objects,$(HAL_SOURCES)): PACKAGES :=
$(call objects,$(HAL_SOURCES)): BASE_FLAGS += $(HOST_INCLUDES)

all: $(HOST_LIBRARIES) $(BUILD)/include/segsim

# Each library is one object, so it links wherever it stands on the command line. On Windows the
# HALs are plain archives, because joining objects there breaks their weak names.
hal_objects = $(call objects,$(wildcard $(HOST_DIR)/$(1)/*.c))
$(BUILD)/obj/libsegsim-host.o: $(call objects,$(HOST)) $(HEADLESS_ARCHIVES)
ifeq ($(PLATFORM),windows)
$(foreach hal,$(HALS),$(eval $(BUILD)/libsegsim-$(hal).a: $(call hal_objects,$(hal))))
$(HALS:%=$(BUILD)/libsegsim-%.a):
	@rm -f $@ && $(AR) rcs $@ $^
else
$(foreach hal,$(HALS),$(eval $(BUILD)/obj/libsegsim-$(hal).o: $(call hal_objects,$(hal))))
$(HALS:%=$(BUILD)/obj/libsegsim-%.o):
	@$(CC) -r -nostdlib -o $@ $^
endif

# Other names of a header: FOLDER/NAME.h:HEADER.
STM32_FAMILIES := c0 f0 f1 f2 f3 f4 f7 g0 g4 h5 h7 l0 l1 l4 l5 u0 u5 wb wl
HEADER_ALIASES := \
	$(foreach end,.h _hal.h _hal_gpio.h _hal_spi.h,$(STM32_FAMILIES:%=stm32/stm32%xx$(end):stm32_hal.h)) \
	$(patsubst %,zephyr/zephyr/%.h:zephyr/kernel.h,types init sys/printk sys/util sys/atomic sys/__assert) \
	arduino/pgmspace.h:avr/pgmspace.h

$(BUILD)/include/segsim: $(shell find $(HOST_DIR) -path '*/include/*' -type f) $(HOST_DIR)/host.mk
	@rm -rf $@ && mkdir -p $@ && cp $(HOST_DIR)/include/*.h $@
	@for hal in $(HALS); do cp -R $(HOST_DIR)/$$hal/include $@/$$hal; done
	@for alias in $(HEADER_ALIASES); do file=$@/$${alias%:*}; \
		mkdir -p "$${file%/*}" && echo "#include <$${alias#*:}>" >"$$file"; done
