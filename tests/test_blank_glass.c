/* A chip that loses its supply must be set up again, or its glass stays blank. */
#include "tests/support.h"

#define BU9795_ON "EA FD C8\nwait 200ms\n"
#define BU9795_CYCLE "set VDD off\nwait 200ms\nset VDD on\nwait 1ms\n"
#define BU97981_ON "92 90 81 08\nwait 200ms\n"
#define BU97981_DIP "set VDD 0V\nwait 2ms\nset VDD on\nwait 2ms\n"
#define SCE_ON "frame BU=0 SC=0\nwait 200ms\n"
#define SCE_DIP "ramp VDD 5V 1V 2ms\nwait 2ms\nramp VDD 1V 5V 2ms\n"

static const struct {
    const char *options, *script, *codes;
} runs[] = {
    /* Each power-up must show its data. */
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "00 80\nwait 1s", "display-never-on"},
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "EA 00 80\nwait 1s", "display-never-on"},
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "EA 00 80\nFD C8", ""},
    {"bu9795zks2", "EA 00 80\nwait 101ms\n" BU9795_CYCLE BU9795_ON, "display-never-on"},
    {"bu9795zks2", "EA 00 80\nwait 99ms\n" BU9795_CYCLE BU9795_ON, ""},
    {"bu91510kv", SCE_ON SCE_DIP "frame BU=1 SC=1 S7=1111\nwait 1s", "display-never-on"},
    {"bu91510kv", SCE_ON SCE_DIP "frame BU=1 SC=1\nwait 1s", ""},
    /* A reset under a running display needs a new set-up, however late. */
    {"bu91510kv", SCE_ON SCE_DIP "wait 500ms", "display-lost"},
    {"bu91510kv", SCE_ON SCE_DIP "wait 490ms", ""},
    {"bu91510kv", SCE_ON SCE_DIP "wait 5s\n" SCE_ON, ""},
    {"bu91510kv", SCE_ON SCE_DIP "wait 5s\nset VDD off", "display-lost"},
    {"bu91510kv", SCE_ON "frame BU=1\nwait 30ms\n" SCE_DIP "wait 5s", ""},
    {"bu97601fv", SCE_ON SCE_DIP "wait 1s", "display-lost"},
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "wait 1s", "display-lost"},
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "EA\nwait 1s", ""},
    {"bu9795zks2", BU9795_ON BU9795_CYCLE "FD C8\nwait 1s", ""},
    {"bu97981kv", BU97981_ON BU97981_DIP "wait 1s", "inhb-during-power display-lost"},
    /* VDD that fails under a running display must go on to off. */
    {"bu91510kv", SCE_ON "ramp VDD 5V 1.3V 10ms\nwait 500ms", "supply-range"},
    {"bu91510kv", SCE_ON "ramp VDD 5V 1.3V 10ms\nwait 490ms", ""},
    {"bu9795zks2", BU9795_ON "set VDD 0.51V\nwait 1s", "supply-range"},
    {"bu9795zks2", BU9795_ON "set VDD 0.5V\nwait 1s", ""},
    {"bu9795zks2", BU9795_ON "C0\nwait 30ms\nset VDD 1V\nwait 1s", ""},
};

TEST_EACH(a_glass_that_stays_blank_is_reported, COUNT_OF(runs))
{
    ck_assert_str_eq(codes(play(runs[_i].options, runs[_i].script)), runs[_i].codes);
}
