/* Arduino's SPI library on segsim, with the calls by which ESP32 and RP2040 sketches choose pins.
 */
#ifndef SEGSIM_SPI_H
#define SEGSIM_SPI_H

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1

#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3

#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

typedef struct {
    segsim_host_spi bus;
    uint32_t divider; /* of the MCU's clock; or 0, where `bus` has the rate */
} segsim_arduino_spi;

#ifdef __cplusplus
extern "C" {
#endif

SEGSIM_HOST_API void segsim_arduino_spi_begin(const segsim_arduino_spi *settings);
SEGSIM_HOST_API void segsim_arduino_spi_apply(const segsim_arduino_spi *settings);

#ifdef __cplusplus
}

struct SPISettings {
    constexpr SPISettings(uint32_t hz = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
        : _clock(hz), _bitOrder(order), _dataMode(mode)
    {
    }

    uint32_t _clock;
    uint8_t _bitOrder, _dataMode;
};

enum segsim_arduino_bus { FSPI, HSPI, VSPI }; /* ESP32's */

class SPIClass
{
  public:
    constexpr explicit SPIClass(const char *name)
        : settings{{name, 0, SPI_MODE0, false, false, -1, -1, -1, false, {}}, SPI_CLOCK_DIV4}
    {
    }

    constexpr explicit SPIClass(segsim_arduino_bus bus = HSPI)
        : SPIClass(bus == FSPI   ? "FSPI"
                   : bus == HSPI ? "HSPI"
                                 : "VSPI")
    {
    }

    void begin()
    {
        segsim_arduino_spi_begin(&settings);
        begun = true;
        apply();
    }

    void begin(int sck, int miso, int mosi, int = -1)
    {
        setSCK(sck);
        setMISO(miso);
        setMOSI(mosi);
        begin();
    }

    void end()
    {
        begun = false;
        segsim_host_spi_stop(&settings.bus);
    }

    void setSCK(int pin)
    {
        set_pin(settings.bus.sck, pin);
    }
    void setMOSI(int pin)
    {
        set_pin(settings.bus.mosi, pin);
    }
    void setMISO(int pin)
    {
        set_pin(settings.bus.miso, pin);
    }
    void setTX(int pin)
    {
        setMOSI(pin);
    }
    void setRX(int pin)
    {
        setMISO(pin);
    }

    void beginTransaction(SPISettings wanted)
    {
        settings.bus.hz = wanted._clock;
        settings.bus.mode = wanted._dataMode;
        settings.bus.lsb_first = wanted._bitOrder == LSBFIRST;
        settings.divider = 0;
        apply();
    }

    void endTransaction()
    {
        yield();
    }

    void setBitOrder(uint8_t order)
    {
        settings.bus.lsb_first = order == LSBFIRST;
        apply();
    }

    void setDataMode(uint8_t mode)
    {
        settings.bus.mode = mode;
        apply();
    }

    void setClockDivider(uint32_t divider)
    {
        settings.divider = divider;
        apply();
    }

    void setFrequency(uint32_t hz)
    {
        settings.bus.hz = hz;
        settings.divider = 0;
        apply();
    }

    uint8_t transfer(uint8_t value)
    {
        return (uint8_t)transfer_word(value, 8);
    }
    uint16_t transfer16(uint16_t value)
    {
        return (uint16_t)transfer_word(value, 16);
    }
    void transfer(void *bytes, size_t size)
    {
        transfer(bytes, bytes, size);
    }
    void write(uint8_t value)
    {
        transfer(value);
    }
    void writeBytes(const uint8_t *out, size_t size)
    {
        transfer(out, nullptr, size);
    }
    void transferBytes(const uint8_t *out, uint8_t *in, size_t size)
    {
        transfer(out, in, size);
    }

    void transfer(const void *out, void *in, size_t size)
    {
        prepare();
        for (size_t i = 0; i < size; i++) {
            const uint32_t read = segsim_host_spi_word(out ? ((const uint8_t *)out)[i] : 0xFF, 8);
            if (in) {
                ((uint8_t *)in)[i] = (uint8_t)read;
            }
        }
    }

  private:
    segsim_arduino_spi settings;
    bool begun = false;

    void set_pin(int &place, int pin)
    {
        if (begun && place != pin) {
            segsim_host_refuse(
                "the sketch moves a pin of the SPI after its begin(), which is too late");
        }
        place = pin;
    }

    void apply()
    {
        if (begun) {
            segsim_arduino_spi_apply(&settings);
        }
    }

    void prepare()
    {
        if (!begun) {
            segsim_host_refuse("the sketch sends on the SPI before its begin()");
        }
        apply();
    }

    uint32_t transfer_word(uint32_t value, unsigned bits)
    {
        prepare();
        return segsim_host_spi_word(value, bits);
    }
};

/* Every file that includes this has the same two. A weak variable does not work on Windows. */
#ifdef _WIN32
#define SEGSIM_ONE_COPY __attribute__((selectany))
#else
#define SEGSIM_ONE_COPY __attribute__((weak))
#endif
SEGSIM_ONE_COPY SPIClass SPI("SPI");
SEGSIM_ONE_COPY SPIClass SPI1("SPI1");

#endif
#endif
