/* Layout files, and the script lines that write frames through them. */
#include "tests/support.h"

static const char *const bad_layouts[][2] = {
    {"s/ SC / 0 /", "1/4: SC is missing"},
    {"s/ SC / BU /", ":7: 1/4: BU appears twice"},
    {"s/D1-D56/D1-D55 0/", "D56 is missing"},
    {"s/0\\*4/0*5/", ":8: 1/4: frame DD=01 has 73 bits, but the first has 72"},
    {"s/0\\*4/0*400/", "at most 256 bits"},
    {"s/DD=01/DD=00/", "DD=00 appears twice"},
    {"s/ DD=01//", "DD is missing"},
    {"s/PF0-PF3 DD=01/DD=01 PF0-PF3/", "must have one place"},
    {"s/ DR / FL /", "'FL' is no field of bu91510kv"},
    {"s/D160-D162 0\\*49/D160-D163 0*48/", "1/3: D163 does not exist"},
    {"s/bu91510kv/bu97601fv/", "is for \"bu97601fv\""},
};

TEST_EACH(a_bad_layout_is_refused_by_name, COUNT_OF(bad_layouts))
{
    assert_has(expect_exit(2,
                           "$S layout bu91510kv --export | sed '%s' >$T/l.json; $S layout "
                           "bu91510kv --layout $T/l.json",
                           bad_layouts[_i][0])
                   .err,
               bad_layouts[_i][1]);
}

static const char *const bad_frames[][2] = {
    {"frame FC=128", "FC takes a number from 0 to 127"},
    {"frame FC=010", "binary as 0b"},
    {"frame D1-D4=101", "takes 4 bits"},
    {"frame XX=1", "no field 'XX'"},
    {"frame DT=0 D38=1", "does not exist at static"},
    {"frame DD=2", "DD takes"},
    {"press 21", "key from 1 to 20"},
};

TEST_EACH(a_bad_frame_line_is_refused, COUNT_OF(bad_frames))
{
    assert_has(expect_exit(2, "echo '%s' | $S run --chip bu97601fv -", bad_frames[_i][0]).err,
               bad_frames[_i][1]);
}
