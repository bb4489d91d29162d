/* The STM32Cube HAL on segsim_host.h. A pin's number is 16 for each port, plus its bit. */
#include <ctype.h>
#include <stdlib.h>
#include <stm32_hal.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { PORT_PINS = 16, DEFAULT_HZ = 16000000 };

/* Each of these is NULL unless the firmware defines it. */
/* NOLINTBEGIN(readability-redundant-declaration) */
__weak void HAL_MspInit(void);
__weak void HAL_SPI_MspInit(SPI_HandleTypeDef *spi);
__weak void HAL_SPI_MspDeInit(SPI_HandleTypeDef *spi);
__weak void HAL_GPIO_EXTI_Callback(uint16_t pin);
__weak void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
__weak void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);
#define WEAK_HANDLER(name, lines) __weak void name##_IRQHandler(void);
SEGSIM_EXTI_LIST(WEAK_HANDLER)
/* NOLINTEND(readability-redundant-declaration) */

uint32_t SystemCoreClock = DEFAULT_HZ;
GPIO_TypeDef segsim_stm32_ports[11];
SPI_TypeDef segsim_stm32_spis[6] = {{.segsim_name = "SPI1"}, {.segsim_name = "SPI2"},
                                    {.segsim_name = "SPI3"}, {.segsim_name = "SPI4"},
                                    {.segsim_name = "SPI5"}, {.segsim_name = "SPI6"}};

static uint32_t enabled_lines; /* in the NVIC */
static uint16_t pending_line;  /* whose interrupt is running */
static bool pending_level;
static uint32_t lines_below_the_top; /* whose priority is not 0 */
static uint16_t running_line;

/* ---- Delays and ticks ---- */

HAL_StatusTypeDef HAL_Init(void)
{
    if (HAL_MspInit) {
        HAL_MspInit();
    }
    return HAL_OK;
}

uint32_t HAL_GetTick(void)
{
    return (uint32_t)(segsim_host_now() / SEGSIM_HOST_MS);
}

/* The HAL adds a tick, so that the wait is never too short. */
void HAL_Delay(uint32_t milliseconds)
{
    if (segsim_host_is_masked() || (running_line & ~lines_below_the_top)) {
        segsim_host_hang("HAL_Delay is called with interrupts masked, or in a handler of priority "
                         "0. SysTick cannot run there, so it never returns.");
    } else if (running_line) {
        segsim_host_not_simulated("HAL_Delay is called in a handler. It returns here, but on the "
                                  "part only if SysTick has a higher priority.");
    }
    const int64_t within_tick_ps = segsim_host_now() % SEGSIM_HOST_MS;

    segsim_host_wait(segsim_host_duration(milliseconds + UINT64_C(1), SEGSIM_HOST_MS) -
                     within_tick_ps);
}

void __NOP(void)
{
    segsim_host_wait(1000 * SEGSIM_HOST_MS / SystemCoreClock);
}

/* The next SysTick ends it, at the latest. */
void __WFI(void)
{
    segsim_host_sleep(SEGSIM_HOST_MS - segsim_host_now() % SEGSIM_HOST_MS);
}

/* ---- Interrupts ---- */

static int first_pin(const GPIO_TypeDef *port)
{
    return (int)(port - segsim_stm32_ports) * PORT_PINS;
}

static void hold_lines(uint32_t lines, bool held)
{
    for (size_t port = 0; port < COUNT_OF(segsim_stm32_ports); port++) {
        segsim_host_hold(first_pin(&segsim_stm32_ports[port]), lines, held);
    }
}

void HAL_NVIC_SetPriority(IRQn_Type interrupt, uint32_t priority, uint32_t subpriority)
{
    (void)subpriority;
    lines_below_the_top =
        (lines_below_the_top & ~(uint32_t)interrupt) | (priority > 0 ? interrupt : 0U);
    segsim_host_wait(0);
}

void HAL_NVIC_EnableIRQ(IRQn_Type interrupt)
{
    enabled_lines |= interrupt;
    hold_lines(interrupt, false);
}

void HAL_NVIC_DisableIRQ(IRQn_Type interrupt)
{
    enabled_lines &= ~(uint32_t)interrupt;
    hold_lines(interrupt, true);
}

uint16_t __HAL_GPIO_EXTI_GET_IT(uint16_t pins)
{
    return pending_line & pins;
}

void __HAL_GPIO_EXTI_CLEAR_IT(uint16_t pins)
{
    pending_line &= (uint16_t)~pins;
}

void HAL_GPIO_EXTI_IRQHandler(uint16_t pins)
{
    if (!(pins & pending_line)) {
        return;
    }
    pending_line = 0;
    /* Each is called by name, or gcc for Windows would forget that it is weak. */
    if (pending_level && HAL_GPIO_EXTI_Rising_Callback) {
        HAL_GPIO_EXTI_Rising_Callback(pins);
    } else if (!pending_level && HAL_GPIO_EXTI_Falling_Callback) {
        HAL_GPIO_EXTI_Falling_Callback(pins);
    }
    if (HAL_GPIO_EXTI_Callback) {
        HAL_GPIO_EXTI_Callback(pins);
    }
}

/* Where the firmware's vector is left out of the build, this does what CubeMX's would. */
static void run_vector(int pin, bool level)
{
#define VECTOR(name, mask) {.handler = name##_IRQHandler, .lines = (mask)},
    static const struct {
        void (*handler)(void);
        uint16_t lines;
    } vectors[] = {SEGSIM_EXTI_LIST(VECTOR)};

    void (*handler)(void) = NULL;

    running_line = pending_line = (uint16_t)(1U << pin % PORT_PINS);
    pending_level = level;
    for (size_t i = 0; i < COUNT_OF(vectors) && !handler; i++) {
        handler = vectors[i].lines & pending_line ? vectors[i].handler : NULL;
    }
    if (handler) {
        handler();
    } else {
        segsim_host_not_simulated("This build has no EXTI IRQHandler, so the callback is called "
                                  "directly. The part needs one.");
        HAL_GPIO_EXTI_IRQHandler(pending_line);
    }
    if (pending_line) {
        segsim_host_hang("The EXTI handler does not clear its pending bit, so it runs again for "
                         "ever. Call HAL_GPIO_EXTI_IRQHandler in it.");
    }
    running_line = 0;
}

/* ---- GPIO ---- */

/* Firmware that turns on no port's clock leaves that to code which is not part of this run. */
static bool has_clock(const GPIO_TypeDef *port)
{
    bool any_on = false;

    for (size_t i = 0; i < COUNT_OF(segsim_stm32_ports); i++) {
        any_on |= segsim_stm32_ports[i].segsim_clock_on;
    }
    return port->segsim_clock_on || !any_on;
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *settings)
{
    static const struct {
        segsim_host_mode mode;
        segsim_host_trigger trigger;
    } modes[] = {
        [GPIO_MODE_INPUT] = {.mode = SEGSIM_HOST_INPUT},
        [GPIO_MODE_OUTPUT_PP] = {.mode = SEGSIM_HOST_OUTPUT},
        [GPIO_MODE_OUTPUT_OD] = {.mode = SEGSIM_HOST_OPEN_DRAIN},
        [GPIO_MODE_AF_PP] = {.mode = SEGSIM_HOST_PERIPHERAL},
        [GPIO_MODE_ANALOG] = {.mode = SEGSIM_HOST_INPUT},
        [GPIO_MODE_IT_RISING] = {.mode = SEGSIM_HOST_INPUT, .trigger = SEGSIM_HOST_RISING},
        [GPIO_MODE_IT_FALLING] = {.mode = SEGSIM_HOST_INPUT, .trigger = SEGSIM_HOST_FALLING},
        [GPIO_MODE_IT_RISING_FALLING] = {.mode = SEGSIM_HOST_INPUT,
                                         .trigger = SEGSIM_HOST_BOTH_EDGES},
    };
    static const segsim_host_pull pulls[] = {[GPIO_NOPULL] = SEGSIM_HOST_NO_PULL,
                                             [GPIO_PULLUP] = SEGSIM_HOST_PULL_UP,
                                             [GPIO_PULLDOWN] = SEGSIM_HOST_PULL_DOWN};

    if (settings->Mode >= COUNT_OF(modes) || settings->Pull >= COUNT_OF(pulls)) {
        segsim_host_refuse("HAL_GPIO_Init is given a Mode or Pull that was never set");
        return;
    }
    for (int line = 0; line < PORT_PINS && has_clock(port); line++) {
        const int pin = first_pin(port) + line;
        if (settings->Pin & 1U << line) {
            segsim_host_configure(pin, modes[settings->Mode].mode, pulls[settings->Pull]);
            segsim_host_hold(pin, 1, !(enabled_lines & 1U << line));
            if (modes[settings->Mode].trigger != SEGSIM_HOST_NEVER) {
                segsim_host_attach(pin, modes[settings->Mode].trigger, run_vector);
            }
        }
    }
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins)
{
    for (int line = 0; line < PORT_PINS; line++) {
        if (pins & 1U << line) {
            segsim_host_configure(first_pin(port) + line, SEGSIM_HOST_INPUT, SEGSIM_HOST_NO_PULL);
            segsim_host_attach(first_pin(port) + line, SEGSIM_HOST_NEVER, NULL);
        }
    }
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState level)
{
    segsim_host_write(first_pin(port), pins, level != GPIO_PIN_RESET ? pins : 0);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    segsim_host_toggle(first_pin(port), pins);
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins)
{
    for (int line = 0; line < PORT_PINS; line++) {
        if ((pins & 1U << line) && segsim_host_read(first_pin(port) + line)) {
            return GPIO_PIN_SET;
        }
    }
    return GPIO_PIN_RESET;
}

/* ---- SPI ---- */

static segsim_host_spi bus_of(const SPI_HandleTypeDef *spi)
{
    const SPI_InitTypeDef *const registers = &spi->segsim_registers;

    return (segsim_host_spi){.name = spi->Instance->segsim_name,
                             .hz = SystemCoreClock >> (registers->BaudRatePrescaler % 8 + 1),
                             .mode = (uint8_t)(2 * registers->CLKPolarity + registers->CLKPhase),
                             .lsb_first = registers->FirstBit == SPI_FIRSTBIT_LSB,
                             .pins_are_set_up = HAL_SPI_MspInit != NULL};
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi)
{
    if (!spi || !spi->Instance) {
        return HAL_ERROR;
    }
    if (spi->Init.Mode != SPI_MODE_MASTER) {
        segsim_host_refuse("HAL_SPI_Init is given an SPI whose Init.Mode is not SPI_MODE_MASTER");
    }
    if (spi->State == HAL_SPI_STATE_RESET && HAL_SPI_MspInit) {
        HAL_SPI_MspInit(spi);
    }
    spi->State = HAL_SPI_STATE_READY;
    spi->segsim_registers = spi->Init;
    const segsim_host_spi bus = bus_of(spi);
    segsim_host_spi_start(&bus);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *spi)
{
    if (!spi || !spi->Instance) {
        return HAL_ERROR;
    }
    const segsim_host_spi bus = bus_of(spi);
    segsim_host_spi_stop(&bus);
    if (HAL_SPI_MspDeInit) {
        HAL_SPI_MspDeInit(spi);
    }
    spi->State = HAL_SPI_STATE_RESET;
    return HAL_OK;
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *spi)
{
    segsim_host_wait(0);
    return spi->State;
}

/* A word of over 8 bits takes two bytes, with the low one first. */
static void exchange_word(unsigned bits, const uint8_t *out, uint8_t *in)
{
    const uint32_t read =
        segsim_host_spi_word(bits > 8 ? (uint32_t)(out[0] | out[1] << 8) : out[0], bits);

    if (in) {
        in[0] = (uint8_t)read;
    }
    if (in && bits > 8) {
        in[1] = (uint8_t)(read >> 8);
    }
}

static HAL_StatusTypeDef exchange(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                                  size_t count, uint32_t timeout_ms)
{
    if (!spi->Instance) {
        segsim_host_refuse(
            "the firmware sends on an SPI handle with no Instance; call HAL_SPI_Init first");
        return HAL_ERROR;
    }
    if (spi->State != HAL_SPI_STATE_READY) {
        segsim_host_wait(0);
        return HAL_BUSY;
    }
    if (HAL_SPI_MspInit && !spi->Instance->segsim_clock_on) {
        segsim_host_hang("The firmware sends on an SPI whose clock is off, so nothing goes out. "
                         "Turn it on in HAL_SPI_MspInit.");
    }
    if (!out || count == 0) {
        return HAL_ERROR;
    }
    const segsim_host_spi bus = bus_of(spi);
    const unsigned bits = spi->segsim_registers.DataSize != 0 ? spi->segsim_registers.DataSize : 8;
    const size_t word_bytes = bits > 8 ? 2 : 1;
    const uint64_t words_in_time = (uint64_t)timeout_ms * bus.hz / 1000 / bits + 1;
    const size_t sent = count < words_in_time ? count : words_in_time;

    spi->State = HAL_SPI_STATE_BUSY;
    segsim_host_spi_start(&bus);
    for (size_t i = 0; i < sent * word_bytes; i += word_bytes) {
        exchange_word(bits, out + i, in ? in + i : NULL);
    }
    spi->State = HAL_SPI_STATE_READY;
    return sent == count ? HAL_OK : HAL_TIMEOUT;
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *out, uint16_t count,
                                   uint32_t timeout_ms)
{
    return exchange(spi, out, NULL, count, timeout_ms);
}

/* A master sends what the buffer holds. */
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *in, uint16_t count,
                                  uint32_t timeout_ms)
{
    return exchange(spi, in, in, count, timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                                          uint16_t count, uint32_t timeout_ms)
{
    return exchange(spi, out, in, count, timeout_ms);
}

/* ---- The program. It is linked so that it starts in __wrap_main. ---- */

int __real_main(void);
SEGSIM_HOST_API int __wrap_main(int argc, char **argv);

static int find_pin(const char *name)
{
    if (toupper((unsigned char)name[0]) != 'P' || !name[1] || !isdigit((unsigned char)name[2])) {
        return SEGSIM_HOST_NO_PIN;
    }
    char *end;
    const int port = toupper((unsigned char)name[1]) - 'A';
    const long line = strtol(name + 2, &end, 10);
    const bool exists =
        port >= 0 && port < (int)COUNT_OF(segsim_stm32_ports) && line < PORT_PINS && !*end;
    return exists ? port * PORT_PINS + (int)line : SEGSIM_HOST_NO_PIN;
}

static void run_main(void)
{
    SystemCoreClock = segsim_host_hz();
    __real_main();
}

int __wrap_main(int argc, char **argv)
{
    static const segsim_hal hal = {.run = run_main,
                                   .find_pin = find_pin,
                                   .example_pins = {"PA4", "PA5", "PA7"},
                                   .default_hz = DEFAULT_HZ};

    return segsim_host_main(&hal, argc, argv);
}
