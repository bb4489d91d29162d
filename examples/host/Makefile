# One counter on a BU9795, written for three HALs and built for the host. Needs segsim installed.
# For another prefix, set PKG_CONFIG_PATH and SEGSIM.
#
#   make test    build all three, and run their scenarios
SEGSIM ?= segsim
PKG_CONFIG ?= pkg-config
CFLAGS += -Wall
hal = $(shell $(PKG_CONFIG) --cflags --libs segsim-$(1))

.PHONY: test clean
test: arduino/counter stm32/counter zephyr/counter
	$(SEGSIM) test .

arduino/counter: arduino/counter.ino
	$(CXX) $(CFLAGS) -o $@ -x c++ $< $(call hal,arduino)

stm32/counter: stm32/main.c
	$(CC) $(CFLAGS) -o $@ $< $(call hal,stm32)

zephyr/counter: zephyr/main.c zephyr/segsim_devicetree.h
	$(CC) $(CFLAGS) -o $@ -Izephyr $< $(call hal,zephyr)

clean:
	rm -f */counter
