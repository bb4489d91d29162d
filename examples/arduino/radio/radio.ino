// A car radio's front panel on a BU97601, for an Uno. SEEK and the presets change the station, and
// DIM steps the backlight down. `make view` runs it in segsim's window.
//
// The places of the bits in a frame are those of segsim's layout, which is unconfirmed. Check them
// against the datasheet before you use this on a real chip.
#include <Arduino.h>
#include <SPI.h>

const uint8_t SCE_PIN = 10; // and SDI on 11, SDO on 12, SCL on 13
const uint8_t INHB_PIN = 9;
const uint8_t WRITE_CODE = 0x46, READ_CODE = 0x43;
enum Key : uint8_t { SEEK_UP = 15, SEEK_DOWN = 16, PRESET_1 = 17, PRESET_3 = 19, DIM = 20 };

static bool pixels[149];       // D1 to D148
static uint16_t station = 985; // in 100 kHz
static uint16_t backlight = 256;

// SDO low means that a key is waiting to be read.
static volatile bool keyWaiting;
ISR(PCINT0_vect)
{
    keyWaiting = true;
}

class Frame
{
  public:
    Frame &bits(uint16_t value, uint8_t count) // first bit first, from the value's top
    {
        while (count-- > 0) {
            bytes[length / 8] |= (value >> count & 1) << length % 8;
            length++;
        }
        return *this;
    }

    Frame &display(uint8_t first, uint8_t last)
    {
        for (uint8_t d = first; d <= last; d++) {
            bits(pixels[d], 1);
        }
        return *this;
    }

    void send(uint8_t dd)
    {
        bits(dd, 2);
        SPI.beginTransaction(SPISettings(1000000, LSBFIRST, SPI_MODE3));
        SPI.transfer(WRITE_CODE);
        digitalWrite(SCE_PIN, HIGH);
        SPI.transfer(bytes, sizeof bytes);
        digitalWrite(SCE_PIN, LOW);
        SPI.endTransaction();
    }

  private:
    uint8_t bytes[9] = {};
    uint8_t length = 0;
};

static void setPin(uint8_t segment, uint8_t commons) // COM1 is the top bit of four
{
    for (uint8_t common = 0; common < 4; common++) {
        pixels[4 * segment - 3 + common] = commons >> (3 - common) & 1;
    }
}

static void refresh()
{
    // a b c dp, d e f g1, g2 h j k
    static const uint16_t figures[] = {0xEE0, 0x600, 0xCD8, 0xE98, 0x638,
                                       0xAB8, 0xAF8, 0xE00, 0xEF8, 0xEB8};
    uint16_t left = station;

    for (uint8_t place = 4; place > 0; place--, left /= 10) {
        const uint16_t strokes = (left > 0 ? figures[left % 10] : 0) | (place == 3 ? 0x100 : 0);
        for (uint8_t pin = 0; pin < 3; pin++) {
            setPin(6 + 4 * place + pin, strokes >> (8 - 4 * pin));
        }
    }
    setPin(9, 1);  // FM1
    setPin(25, 1); // MHz

    // In reverse, so that the PWM has its width before it starts.
    Frame().display(109, 148).bits(0, 15).bits(0, 15).send(3);
    Frame().display(73, 108).bits(0, 7).bits(backlight, 9).bits(0, 9).bits(0, 9).send(2);
    Frame().display(37, 72).bits(0, 10).bits(0, 16).bits(8, 4).bits(0, 4).send(1); // PF=8
    // KM=3, P=1, line inversion, 1/3 bias, 1/4 duty, FC=6, then OC, SC and BU all 0
    Frame().display(1, 36).bits(0, 10).bits(3, 3).bits(1, 5).bits(3, 4).bits(6, 7).bits(0, 5).send(
        0);
}

// With SCL idling high, KD1 comes first, with no dummy bit.
static uint32_t readKeys()
{
    uint32_t keys = 0;

    SPI.beginTransaction(SPISettings(250000, LSBFIRST, SPI_MODE3));
    SPI.transfer(READ_CODE);
    digitalWrite(SCE_PIN, HIGH);
    SPI.transfer(&keys, 3);
    digitalWrite(SCE_PIN, LOW);
    SPI.endTransaction();
    return keys & 0xFFFFF;
}

static void obey(uint8_t key)
{
    static const uint16_t presets[] = {985, 1017, 893};

    if (key == SEEK_UP || key == SEEK_DOWN) {
        station = constrain(station + (key == SEEK_UP ? 1 : -1), 875, 1080);
    } else if (key >= PRESET_1 && key <= PRESET_3) {
        station = presets[key - PRESET_1];
    } else if (key == DIM) {
        backlight = backlight > 4 ? backlight / 4 : 256;
    }
}

void setup()
{
    pinMode(INHB_PIN, OUTPUT);
    SPI.begin();
    digitalWrite(SCE_PIN, LOW);
    pinMode(MISO, INPUT_PULLUP);
    refresh();
    delayMicroseconds(10); // tC
    digitalWrite(INHB_PIN, HIGH);
    PCMSK0 = bit(PCINT4);
    PCICR = bit(PCIE0);
}

void loop()
{
    static uint32_t held, lastSeenMs;

    if (!keyWaiting) {
        return;
    }
    keyWaiting = false;
    if (digitalRead(MISO) == HIGH) {
        return;
    }
    // A held key is reported again after every scan; a release is never reported.
    const uint32_t keys = readKeys();
    const uint32_t pressed = millis() - lastSeenMs > 40 ? keys : keys & ~held;
    held = keys;
    lastSeenMs = millis();
    for (uint8_t key = 1; key <= 20; key++) {
        if (pressed >> (key - 1) & 1) {
            obey(key);
            refresh();
        }
    }
}
