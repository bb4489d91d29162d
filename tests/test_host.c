/* Firmware built for the host. Times and rates follow from what each program asks of its HAL. */
#include "tests/host.h"

TEST_EACH(each_example_counts_five_times_a_second_and_repeats_exactly, OWN)
{
    build_counter(_i, "");
    const cJSON *const json =
        parse(checked_exit(0, run_app(_i, GLASS "--json --vcd $T/a.vcd --until 2.5s")).out);
    ck_assert_str_eq(text_at(json, "text/count"), "12");
    ck_assert_str_eq(joined(at(json, "findings"), "code"), "mcu-speed-assumed");
    assert_lacks(
        run_app(_i, GLASS "--call-time 250ns --freq 16MHz --vcd $T/b.vcd --until 2.5s").out,
        "mcu-");
    expect_exit(0, "cmp $T/a.vcd $T/b.vcd");
}

static const struct {
    hal hal;
    const char *edit, *options, *said;
} faults[] = {
    {ARDUINO, "s/1000000/4000000/", "", "is 250 ns"},
    {ARDUINO, "s/1000000/3000000/", "", "timing.tSCYC"},
    {ARDUINO, "s/MSBFIRST/LSBFIRST/", "", "cause.bit-order"},
    {ARDUINO, "s/MODE0/MODE1/", "", "cause.spi-mode"},
    {ARDUINO, "", "--map SCL=11,SD=13", "cause.swapped-wires"},
    {ARDUINO, "s/CSB_PIN = 10/CSB_PIN = 9/; /pinMode/d", "--map CSB=9",
     "has not made it an output"},
    {ARDUINO, "s/CSB_PIN = 10/CSB_PIN = 12/", "--map CSB=12", "the SPI has taken that pin"},
    {ARDUINO, "s/SPI.begin()/SPI.begin(14, 12, 11)/", "", "pin 13,"},
    {ARDUINO, "", "--call-time 10ns", "timing.t"},
    {STM32, "s/PRESCALER_64/PRESCALER_16/", "--freq 80MHz", "is 200 ns"},
    {STM32, "s/FIRSTBIT_MSB/FIRSTBIT_LSB/", "", "cause.bit-order"},
    {STM32, "s/PHASE_1EDGE/PHASE_2EDGE/", "", "cause.spi-mode"},
    {STM32, "s/MODE_AF_PP/MODE_OUTPUT_PP/", "", "mcu-pin-unused"},
    {STM32, "s/GPIO_PIN_5 | //", "", "pin PA5,"},
    {STM32, "s/RCC_GPIOA/RCC_GPIOB/", "", "has not made it an output"},
    {STM32, "s/MODE_OUTPUT_PP/MODE_OUTPUT_OD/", "", "warning"},
    {STM32, "s/HAL_MAX_DELAY/0/", "", "warning"},
    {ARDUINO, "", "--map SD=12", "mcu-pin-unused"},
    {STM32, "s/HAL_Delay(200);/__disable_irq(); for (;;) {}/", "", "with interrupts masked"},
    {STM32, "s/HAL_Delay(200);/__disable_irq(); &/", "", "SysTick cannot run"},
    {STM32, "/SPI1_CLK/d; $avoid HAL_SPI_MspInit(SPI_HandleTypeDef *spi) {}", "",
     "whose clock is off"},
    {STM32, "/&bus/d; $avoid HAL_SPI_MspInit(SPI_HandleTypeDef *spi) {}", "", "mcu-pin-unused"},
    {STM32, "", "--spi SPI7", "which --spi names"},
    {ZEPHYR, "s/TRANSFER_MSB/TRANSFER_LSB/", "", "cause.bit-order"},
    {ZEPHYR, "s/SPI_TRANSFER_MSB/SPI_MODE_CPHA/", "", "cause.spi-mode"},
    {ZEPHYR, "s/SPI_TRANSFER_MSB/SPI_HOLD_ON_CS/", "", "raise CSB"},
    {ZEPHYR, "", "--map CSB=!P0.4", "warning"},
};

TEST_EACH(a_fault_in_the_firmware_fails_the_run, COUNT_OF(faults))
{
    build_counter(faults[_i].hal, faults[_i].edit);
    const char *const report =
        checked_exit(1, run_app(faults[_i].hal, format(GLASS "--json %s", faults[_i].options))).out;
    assert_has(report, faults[_i].said);
    assert_lacks(report, "s: At ");
}

static const struct {
    hal hal;
    const char *edit, *options;
} variations[] = {
    {ARDUINO, "s/1000000/3000000/", "--freq 16MHz"}, /* an Uno makes 2 MHz of it */
    {ARDUINO, "s/MODE0/MODE3/", ""},
    {ARDUINO, "/pinMode/d", ""}, /* SPI.begin makes SS an output */
    {ARDUINO, "s/SPI.begin()/SPI.begin(4, 5, 6)/", "--map SCL=GPIO4,SD=gp6"},
    {ARDUINO, "", "--map SCL=A0,SD=D7"},
    {ARDUINO,
     "s/SPI.transfer(/shiftOut(11, 13, MSBFIRST, /; /Transaction/d; s/SPI.begin()/pinMode(11, "
     "OUTPUT); pinMode(13, OUTPUT)/",
     ""},
    {ARDUINO, "s/^void setup()/struct Early { Early(); } early; void setup() {} Early::Early()/",
     ""},
    {ARDUINO,
     "s/delay(200)/for (static uint32_t next = 200;;) if (millis() >= next) { next += 200; break; "
     "}/",
     "--call-time 5us"},
    {STM32, "/&bus/d; /RCC/d", ""},
    {STM32, "s/MODE_OUTPUT_PP/MODE_OUTPUT_OD/", "--pull-up pa4 --pull-up PB1"},
    {STM32,
     "s/HAL_Init();/HAL_SPI_Init(\\&(SPI_HandleTypeDef){SPI2, {.Mode = SPI_MODE_MASTER, "
     ".CLKPolarity = 1}});/",
     "--spi spi1"},
    {ZEPHYR, "1i#define ON 1\ns/k_msleep(1)/__ASSERT_NO_MSG(IS_ENABLED(ON)); &/", ""},
    {ZEPHYR, "s/SPI_TRANSFER_MSB/SPI_MODE_CPHA | SPI_MODE_CPOL/", "--map CSB=gpio0.4"},
};

TEST_EACH(another_correct_way_shows_the_same, COUNT_OF(variations))
{
    build_counter(variations[_i].hal, variations[_i].edit);
    assert_has(checked_exit(0, run_app(variations[_i].hal,
                                       format(GLASS "--until 700ms %s", variations[_i].options)))
                   .out,
               "count: \"03\"");
}

static const struct {
    hal hal;
    const char *edit, *options, *said;
} troubles[] = {
    {ARDUINO, "/SPI.begin()/d", "", "before its begin()"},
    {ARDUINO, "s/delay(200)/exit(3)/", "", "the firmware called exit(3)"},
    {ARDUINO, "s/SPI.begin();/& SPI.setSCK(2);/", "", "too late"},
    {ZEPHYR, "s/k_msleep(1)/__ASSERT_NO_MSG(IS_ENABLED(CONFIG_NONE))/", "", "assertion"},
    {ARDUINO, "s/1000000/0/", "", "to 0 Hz"},
    {ARDUINO, "s/^void setup()/int early = [] { while (millis() < 5) {} return 0; }(); &/", "",
     "a constructor waits"},
    {ARDUINO, "", "--map SD=PB3", "no pin 'PB3'; write pins as 10"},
    {ARDUINO, "", "--call-time 4", "--call-time: expected a time"},
    {STM32, "", "--freq fast", "--freq: expected"},
    {STM32, "", "--pull-up PA16", "--pull-up: the firmware has no pin 'PA16'"},
    {STM32, "/.Mode = SPI_MODE_MASTER/s/SPI_MODE_MASTER/0/", "", "is not SPI_MODE_MASTER"},
    {STM32, "s/HAL_Init();/HAL_SPI_Init(\\&(SPI_HandleTypeDef){SPI2, {.Mode = SPI_MODE_MASTER}});/",
     "", "both SPI2 and SPI1"},
    {ZEPHYR, "s/SPI_WORD_SET(8)/0/", "", "no SPI_WORD_SET"},
    {ZEPHYR, "", "--view --json", "cannot go together"},
};

TEST_EACH(what_cannot_be_run_is_refused_with_its_cause, COUNT_OF(troubles))
{
    build_counter(troubles[_i].hal, troubles[_i].edit);
    assert_has(checked_exit(2, run_app(troubles[_i].hal, troubles[_i].options)).err,
               troubles[_i].said);
}

static const char *const missing_calls[] = {
    "void setup() { analogRead(0); } void loop() {}",
    "#include <stm32l0xx_hal.h>\nint main(void) { HAL_SPI_Transmit_DMA(0, 0, 0); }",
    "#include <zephyr/kernel.h>\nint main(void) { k_thread_create(); }"};

TEST_EACH(a_call_that_is_not_provided_does_not_build, COUNT_OF(missing_calls))
{
    static const char *const names[] = {"analogRead", "HAL_SPI_Transmit_DMA", "k_thread_create"};
    const outcome built = compile_app(_i, put("app.c", missing_calls[_i]));

    ck_assert_int_ne(built.status, 0);
    assert_has(built.err, names[_i]);
}

static const char *const endings[] = {"for (;;) {}", "return 1;", "exit(0);", "for (;;) __WFI();",
                                      "for (;;) HAL_GetTick();"};

TEST_EACH(firmware_that_stops_still_gets_its_verdict_at_until, COUNT_OF(endings))
{
    build_counter(STM32, format("1i#include <stdlib.h>\ns/HAL_Delay(200);/%s/", endings[_i]));
    const cJSON *const json =
        parse(checked_exit(0, run_app(STM32, GLASS "--json --until 300ms")).out);
    ck_assert_str_eq(text_at(json, "text/count"), "00");
    ck_assert_double_eq(number_at(json, "time_ns"), 300e6);
    ck_assert_int_eq(strstr(joined(at(json, "findings"), "code"), "mcu-spins") != NULL, _i == 0);
}

TEST(what_the_firmware_prints_goes_to_standard_error)
{
    build_app(
        ARDUINO,
        "#include <Wire.h>\n"
        "void setup() { printf(\"plain\\n\"); Serial.println(255, HEX); Serial.println(-1.125); "
        "Serial.print(F(\"\\033\"));"
        "  Serial.println(\"n=\" + String(-7) + 'x' + B101); delay(30); Serial.println(millis());"
        "  Wire.beginTransmission(0x44); Serial.println(Wire.endTransmission()); delay(30); "
        "Serial.println(\"late\"); }\n"
        "void loop() {}\n");
    const outcome ran = run_app(ARDUINO, "--json --until 50ms");
    assert_has(joined(at(parse(ran.out), "findings"), "code"), "mcu-not-simulated");
    assert_has(ran.err, "plain\n");
    assert_has(ran.err, "FF\n-1.13\n?n=-7x5\n30\n2\n");
    assert_lacks(ran.err, "late");
}

/* Each sends the frame that turns a BU97601's key scan on, waits for SDO in its own way, and prints
 * the keys that it reads and the time. */
/* The flag is no bool, because under UBSan gcc 12 reads a volatile bool only once in a loop. */
static const char *const key_readers[] = {
    "#include <SPI.h>\n"
    "volatile int asked; void ask() { asked = 1; }\n"
    "void talk(uint8_t code, uint8_t *bytes, int count) { SPI.transfer(code); digitalWrite(10, "
    "HIGH); SPI.transfer(bytes, count); digitalWrite(10, LOW); }\n"
    "void setup() { uint8_t frame[9] = {0, 0, 0, 0, 0, 0, 0, 3}; pinMode(10, OUTPUT); SPI.begin(); "
    "SPI.beginTransaction(SPISettings(250000, LSBFIRST, SPI_MODE3));"
    "  delay(1); talk(0x46, frame, 9); attachInterrupt(digitalPinToInterrupt(12), ask, FALLING);"
    "  uint8_t keys[3] = {}; WAIT; unsigned long at = millis(); talk(0x43, keys, 3); "
    "Serial.printf(\"%02X at %lu\\n\", keys[0], at); }\n"
    "void loop() {}\n",

    "#include <stdio.h>\n#include <stm32g0xx_hal.h>\n"
    "volatile int asked; void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin) { asked = pin == "
    "GPIO_PIN_6; }\n"
    "SPI_HandleTypeDef spi = {SPI1, {.Mode = SPI_MODE_MASTER, .CLKPolarity = SPI_POLARITY_HIGH, "
    ".CLKPhase = SPI_PHASE_2EDGE, .FirstBit = SPI_FIRSTBIT_LSB, .BaudRatePrescaler = "
    "SPI_BAUDRATEPRESCALER_64}};\n"
    "void talk(uint8_t code, uint8_t *bytes, int count) { HAL_SPI_Transmit(&spi, &code, 1, 9); "
    "HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, 1); HAL_SPI_Receive(&spi, bytes, count, 9); "
    "HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, 0); }\n"
    "int main(void) { uint8_t frame[9] = {[7] = 3}, keys[3] = {0}; HAL_GPIO_Init(GPIOA, "
    "&(GPIO_InitTypeDef){GPIO_PIN_4, GPIO_MODE_OUTPUT_PP}); HAL_SPI_Init(&spi);"
    "  HAL_Delay(1); talk(0x46, frame, 9); HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_6, "
    "GPIO_MODE_IT_FALLING});"
    "  WAIT; unsigned at = HAL_GetTick(); talk(0x43, keys, 3); printf(\"%02X at %u\\n\", keys[0], "
    "at); }\n",

    "#include <zephyr/drivers/spi.h>\n"
    "#define PORT DEVICE_DT_GET(DT_NODELABEL(gpio0))\n"
    "K_SEM_DEFINE(asked, 0, 1); struct gpio_callback callback;\n"
    "void ask(const struct device *port, struct gpio_callback *self, uint32_t pins) { "
    "gpio_pin_interrupt_configure(port, 6, GPIO_INT_DISABLE); k_sem_give(&asked); }\n"
    "struct k_work work; K_MUTEX_DEFINE(lock); void take(struct k_work *self) { printk(\"work at "
    "%u\\n\", k_uptime_get_32()); }\n"
    "void submit(const struct device *port, struct gpio_callback *self, uint32_t pins) { "
    "gpio_remove_callback(port, self); k_work_submit(&work); }\n"
    "struct spi_config config = {250000, SPI_WORD_SET(8) | SPI_TRANSFER_LSB | SPI_MODE_CPOL | "
    "SPI_MODE_CPHA};\n"
    "void talk(uint8_t code, uint8_t *bytes, int count) { struct spi_buf_set first = {&(struct "
    "spi_buf){&code, 1}, 1}, rest = {&(struct spi_buf){bytes, count}, 1};"
    "  spi_write(device_get_binding(\"spi1\"), &config, &first); gpio_pin_set(PORT, 4, 1); "
    "spi_transceive(device_get_binding(\"spi1\"), &config, &rest, &rest); gpio_pin_toggle(PORT, "
    "4); }\n"
    "int start(const struct device *self) { uint8_t frame[9] = {[7] = 3}; gpio_pin_configure(PORT, "
    "4, GPIO_OUTPUT_INACTIVE); k_msleep(1); talk(0x46, frame, 9); return 0; }\n"
    "#define DT_DRV_COMPAT rohm_bu97601\n#define DT_INST_rohm_bu97601 panel\n"
    "#define DEFINE(n) DEVICE_DT_INST_DEFINE(n, start, NULL, NULL, NULL, POST_KERNEL, "
    "CONFIG_PRIORITY, NULL);\nDT_INST_FOREACH_STATUS_OKAY(DEFINE)\n"
    "int main(void) { uint8_t keys[3] = {0}; if "
    "(!device_is_ready(DEVICE_DT_GET(DT_NODELABEL(panel)))) return 0;"
    "  gpio_pin_configure(PORT, 6, GPIO_INPUT | GPIO_ACTIVE_LOW); gpio_init_callback(&callback, "
    "ask, BIT(6)); gpio_add_callback(PORT, &callback);"
    "  WAIT; unsigned at = k_uptime_get_32(); talk(0x43, keys, 3); printk(\"%02X at %u\\n\", "
    "keys[0], at); }\n",
};

/* Keys 1 and 6 go down at 10 ms. SDO falls 9904 clocks of 600 kHz later, at 26.5 ms. */
static const struct {
    hal hal;
    const char *wait, *printed;
} waits[] = {
    {ARDUINO, "while (!asked) {}", "21 at 26\n"},
    {ARDUINO, "while (!asked) delay(10)", "21 at 31\n"},
    {ARDUINO, "while (digitalRead(12)) {}", "21 at 26\n"},
    {ARDUINO, "noInterrupts(); delay(40); if (asked) return; interrupts(); if (!asked) return",
     "21 at 41\n"},
    {ARDUINO, "detachInterrupt(12); while (!asked) delay(1)", ""},
    {ARDUINO, "attachInterrupt(0, ask, LOW); while (!asked) yield(); detachInterrupt(0)",
     "21 at 26\n"},
    {ZEPHYR,
     "k_work_init(&work, take); callback.handler = submit; gpio_pin_interrupt_configure(PORT, 6, "
     "GPIO_INT_EDGE_FALLING); k_mutex_lock(&lock, K_FOREVER); k_msleep(40); k_mutex_unlock(&lock); "
     "k_sem_take(&asked, K_NO_WAIT)",
     "work at 41\n21 at 41\n"},
    {STM32, "HAL_NVIC_EnableIRQ(EXTI4_15_IRQn); while (!asked) __WFI()", "21 at 26\n"},
    {STM32, "HAL_NVIC_EnableIRQ(EXTI2_3_IRQn); while (!asked) __WFI()", ""},
    {ZEPHYR,
     "gpio_pin_interrupt_configure(PORT, 6, GPIO_INT_EDGE_TO_ACTIVE); k_sem_take(&asked, "
     "K_FOREVER)",
     "21 at 26\n"},
    {ZEPHYR,
     "k_msleep(40); gpio_pin_interrupt_configure(PORT, 6, GPIO_INT_LEVEL_ACTIVE); "
     "k_sem_take(&asked, K_FOREVER)",
     "21 at 41\n"},
    {ZEPHYR,
     "gpio_pin_interrupt_configure(PORT, 6, GPIO_INT_EDGE_TO_INACTIVE); if (k_sem_take(&asked, "
     "K_MSEC(50)) != -EAGAIN) return 0",
     "21 at 51\n"},
};

TEST_EACH(sdo_and_its_interrupt_reach_the_firmware, COUNT_OF(waits))
{
    static const char *const maps[] = {"SCE=10,SCL=13,SDI=11,SDO=12,SDO=2",
                                       "SCE=PA4,SCL=PA5,SDI=PA7,SDO=PA6",
                                       "SCE=P0.4,SCL=P0.5,SDI=P0.7,SDO=P0.6"};

    put("keys.bus", "wait 10ms\npress 1 6\n");
    build_app(waits[_i].hal,
              format("#define WAIT %s\n%s", waits[_i].wait, key_readers[waits[_i].hal]));
    ck_assert_str_eq(
        expect_exit(0, "$T/app --chip bu97601fv --keys $T/keys.bus --until 100ms --map %s",
                    maps[waits[_i].hal])
            .err,
        waits[_i].printed);
}

TEST(a_handler_that_leaves_its_pending_bit_hangs)
{
    put("keys.bus", "wait 10ms\npress 1 6\n");
    build_app(STM32,
              format("#define WAIT HAL_NVIC_EnableIRQ(EXTI4_15_IRQn); while (!asked) __WFI()\n%s"
                     "void EXTI4_15_IRQHandler(void) { asked = 1; }\n",
                     key_readers[STM32]));
    assert_has(expect_exit(1, "$T/app --chip bu97601fv --keys $T/keys.bus --strict --map "
                              "SCE=PA4,SCL=PA5,SDI=PA7,SDO=PA6")
                   .out,
               "warning: mcu-hangs");
}

TEST(analog_write_makes_a_pwm_of_490_hertz)
{
    build_app(ARDUINO, "void setup() { analogWrite(9, 51); } void loop() { delay(1); }\n");
    shell("$T/app --chip bu97601fv --map SCE=10,SCL=13,SDI=11,PWMIN=9 --until 5ms --vcd $T/a.vcd");
    /* A fifth of 2040 us, after the first cycle. */
    ck_assert_str_eq(
        expect_exit(0,
                    "awk '$5 == \"PWMIN\" {id = $4} /^#/ {t = substr($0, 2) + 0} substr($0, 2) == "
                    "id && t > 1000000 {print t / 1000}' $T/a.vcd | xargs")
            .out,
        "2040 2448 4080 4488\n");
}

TEST(a_scenario_names_a_program_and_sees_what_it_found)
{
    build_counter(STM32, "s/MODE_OUTPUT_PP/MODE_OUTPUT_OD/");
    checked_exit(
        0, run_app(STM32, GLASS
                   "--pull-up PA4 --pull-up PB1 --freq 84MHz --save-scenario $T/a.segsim.json"));
    expect_exit(0, "cd $T && $S test .");
    expect_exit(0, "sed -i 's/\"strict\"/\"findings\": {\"absent\": [\"mcu-speed-assumed\"]}, &/' "
                   "$T/a.segsim.json");
    assert_has(expect_exit(1, "$S test $T").out, "mcu-speed-assumed");
    build_counter(STM32,
                  "1i#include <stdio.h>\ns/HAL_Init();/puts(\"hello\");/; s/SPI_MODE_MASTER/0/");
    assert_has(expect_exit(2, "$S test $T").err, "is not SPI_MODE_MASTER");
}

TEST(firmware_on_the_command_line_runs_in_place_of_the_scenarios_own)
{
    expect_exit(0, "mkdir $T/tests && cp examples/host/stm32/*.json $T/tests && cp "
                   "examples/host/glass.json $T");
    build_counter(STM32, "");
    expect_exit(2, "$S test $T/tests");
    expect_exit(0, "$S test --firmware $T/app $T/tests");
    build_counter(STM32, "s/SPI_FIRSTBIT_MSB/SPI_FIRSTBIT_LSB/");
    assert_has(expect_exit(1, "$S test --firmware $T/app $T/tests").out, "cause.bit-order");
    assert_has(expect_exit(0, "$S test --firmware $T/app traces/samples/climate.segsim.json").out,
               "does not run the --firmware");
}

static const char *const bad_scenarios[][2] = {
    {"\"program\": \"missing\"", "no program that can be run"},
    {"\"program\": \"/bin/true\"", "gave no report"},
    {"\"program\": \"a\", \"input\": \"a\"", "takes the place of"},
    {"\"program\": \"a\", \"mcu\": \"atmega8\"", "\"mcu\" is only for AVR firmware"},
    {"\"input\": \"a\", \"call-time\": \"1us\"", "\"call-time\" is only for a \"program\""},
    {"\"program\": \"a\", \"pull-up\": [{}]", "must be a string"},
};

TEST_EACH(a_bad_scenario_of_a_program_is_refused, COUNT_OF(bad_scenarios))
{
    put("a.segsim.json",
        format("{\"format\": 1, \"chip\": \"bu9795zks2\", %s}", bad_scenarios[_i][0]));
    assert_has(expect_exit(2, "$S test $T").err, bad_scenarios[_i][1]);
}

TEST(the_manuals_own_hal_works)
{
    expect_exit(0, "sed -n '/^## Adding a HAL/,$p' docs/host.md | sed -n '/^```c/,/^```$/p' | grep "
                   "-v '^```' >$T/hal.c");
    put("app.c",
        "#include \"hal.c\"\n"
        "static void send(int byte) { for (int i = 7; i >= 0; i--) { pin_write(2, byte >> i & 1); "
        "pin_write(1, 1); pin_write(1, 0); } }\n"
        "void firmware_main(void) { pin_write(0, 1); for (int i = 0; i < 3; i++) pin_output(i);"
        "  delay_us(100); pin_write(0, 0); send(0xEA); send(0xC8); send(0); send(0x80); "
        "pin_write(0, 1); }\n");
    checked_exit(0, compile_app(OWN, "$T/app.c"));
    ck_assert_str_eq(joined(at(parse(run_app(OWN, "--json").out), "lit"), NULL), "SEG0.COM0");
}
