# Needs segsim installed, and Check. For another prefix, set PKG_CONFIG_PATH.
PKG_CONFIG ?= pkg-config
CFLAGS += -Wall $(shell $(PKG_CONFIG) --cflags segsim check)
LDLIBS += $(shell $(PKG_CONFIG) --libs segsim check) -Wl,-rpath,$(shell $(PKG_CONFIG) --variable=libdir segsim)

.PHONY: test clean
test: test_lcd
	./test_lcd

test_lcd: test_lcd.c lcd.c lcd.h
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ test_lcd.c lcd.c $(LDLIBS)

clean:
	rm -f test_lcd
