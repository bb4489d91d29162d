# Builds the sketch for an Uno from Debian's gcc-avr, avr-libc and arduino-core-avr. The Arduino
# IDE's "Export compiled binary" does as well.
#
#   make view    click the keys in the window
#   make test    run the scenario
SEGSIM ?= $(or $(wildcard ../../build/segsim),segsim)
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr
OUT ?= .
CORE := $(ARDUINO)/cores/arduino
FLAGS := -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10807 -Os -ffunction-sections -Wl,--gc-sections \
	-I$(CORE) -I$(ARDUINO)/variants/standard -I$(ARDUINO)/libraries/SPI/src

.PHONY: view test clean
$(OUT)/radio.elf: radio/radio.ino
	avr-gcc $(FLAGS) -std=gnu99 -nostdlib -r -Wl,--no-gc-sections -o $(OUT)/core.o \
		$(CORE)/wiring.c $(CORE)/wiring_digital.c $(CORE)/hooks.c
	avr-g++ $(FLAGS) -std=gnu++11 -o $@ $(OUT)/core.o $(CORE)/main.cpp \
		$(ARDUINO)/libraries/SPI/src/SPI.cpp -x c++ $<

view: radio.elf
	$(SEGSIM)-avr --view --mcu atmega328p --freq 16MHz --chip bu97601fv --panel car-radio \
		--map SCE=PB2,SCL=PB5,SDI=PB3,SDO=PB4,INHb=PB1 $<

test: radio.elf
	$(SEGSIM) test radio.segsim.json

clean:
	rm -f radio.elf core.o
