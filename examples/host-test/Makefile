# Needs segsim installed, and Check. For another prefix, set PKG_CONFIG_PATH.
CFLAGS += -Wall $(shell pkg-config --cflags segsim check)
LDLIBS += $(shell pkg-config --libs segsim check) -Wl,-rpath,$(shell pkg-config --variable=libdir segsim)

.PHONY: test clean
test: test_lcd
	./test_lcd

test_lcd: test_lcd.c lcd.c lcd.h
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ test_lcd.c lcd.c $(LDLIBS)

clean:
	rm -f test_lcd
