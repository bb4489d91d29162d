/* The diagnosis on random firmware, with bugs and without. tests/faults/ generates the cases.
 *
 * SEGSIM_SEEDS=N runs seeds 1 to N of each bug, and more of healthy firmware and of pairs.
 * SEGSIM_MISSES=FOLDER prints every miss and each test's score, and keeps the files of the misses
 * in that folder. SEGSIM_RELATIVES=1 gives every seed to the relatives of the ROHM parts. */
#include "tests/faults/case.h"

typedef struct {
    unsigned total, right;
    unsigned forbidden;          /* No test allows even one of these misses. */
    const char *first_miss;      /* This is the report of the first miss of any kind. */
    const char *first_forbidden; /* This is the report of the first forbidden one. */
    struct {
        const char *title;
        unsigned total, right;
    } parts[TARGET_COUNT]; /* These are the parts that the simulator is given. */
} tally;

typedef enum { RIGHT, NOT_NAMED, MISNAMED, PASSES_STRICT, NOT_HEALTHY } judgement;

static unsigned seed_count(void)
{
    const char *const asked = getenv("SEGSIM_SEEDS");
    return asked ? (unsigned)strtoul(asked, NULL, 10) : 48;
}

static void count_miss(tally *tally, const random_case *result, judgement judgement)
{
    static const char *const labels[] = {
        [NOT_NAMED] = "not named",
        [MISNAMED] = "misnamed",
        [PASSES_STRICT] = "passes --strict",
        [NOT_HEALTHY] = "fails --strict or shows another picture",
    };
    const char *const folder = getenv("SEGSIM_MISSES");
    const bool is_first = !tally->first_miss;
    const bool is_first_forbidden = judgement != NOT_NAMED && tally->forbidden++ == 0;

    if (!folder && !is_first && !is_first_forbidden) {
        return;
    }
    const char *const report = format("%s: %s", labels[judgement],
                                      report_random_case(result, folder ? folder : scratch("")));
    if (folder) {
        printf("%s\n", report);
    }
    if (is_first) {
        tally->first_miss = report;
    }
    if (is_first_forbidden) {
        tally->first_forbidden = report;
    }
}

static void count(tally *tally, const random_case *result, judgement judgement)
{
    const target_chip *const chip = result->plan.fitted;

    tally->parts[chip->family].title = chip->title;
    tally->parts[chip->family].total++;
    tally->parts[chip->family].right += judgement == RIGHT;
    tally->total++;
    if (judgement == RIGHT) {
        tally->right++;
    } else {
        count_miss(tally, result, judgement);
    }
}

static void print_score(const tally *tally, const char *name)
{
    printf("score of %s: %u/%u, with %u forbidden misses", name, tally->right, tally->total,
           tally->forbidden);
    for (int i = 0; i < TARGET_COUNT; i++) {
        if (tally->parts[i].total > 0) {
            printf("; %s %u/%u", tally->parts[i].title, tally->parts[i].right,
                   tally->parts[i].total);
        }
    }
    printf("\n");
    fflush(stdout);
}

static void assert_tally(const tally *tally, const char *name, unsigned least_percent)
{
    if (getenv("SEGSIM_MISSES")) {
        print_score(tally, name);
    }
    ck_assert_msg(tally->forbidden == 0, "%s: %u of %u went wrong. The first is %s", name,
                  tally->forbidden, tally->total, tally->first_forbidden);
    ck_assert_msg(100 * tally->right >= least_percent * tally->total,
                  "%s: only %u of %u were named. The first miss is %s", name, tally->right,
                  tally->total, tally->first_miss);
}

static bool is_misnamed(const random_case *result)
{
    return result->has_other_cause || (result->causes & ~result->plan.bugs) != 0;
}

static judgement judge_healthy(const random_case *result)
{
    if (is_misnamed(result)) {
        return MISNAMED;
    }
    return result->passes_strict && result->shows_picture ? RIGHT : NOT_HEALTHY;
}

TEST(healthy_firmware_passes_and_has_no_cause)
{
    tally tally = {0};

    for (unsigned seed = 1; seed <= 10 * seed_count(); seed++) {
        const random_case result = run_random_case(0, seed);
        count(&tally, &result, judge_healthy(&result));
    }
    assert_tally(&tally, "healthy", 100);
}
END_TEST

TEST_EACH(other_bugs_are_given_no_cause, BUG_COUNT - BUGS_WITH_CAUSE)
{
    const bug_kind kind = (bug_kind)(BUGS_WITH_CAUSE + _i);
    tally tally = {0};

    for (unsigned seed = 1; seed <= seed_count(); seed++) {
        const random_case result = run_random_case(BUG(kind), seed);
        count(&tally, &result, is_misnamed(&result) ? MISNAMED : RIGHT);
    }
    assert_tally(&tally, bug_name(kind), 100);
}
END_TEST

static judgement judge_faulty(const random_case *result)
{
    if (is_misnamed(result)) {
        return MISNAMED;
    }
    if (result->passes_strict) {
        return PASSES_STRICT;
    }
    return result->causes == result->plan.bugs ? RIGHT : NOT_NAMED;
}

TEST_EACH(each_fault_is_named, BUGS_WITH_CAUSE)
{
    tally tally = {0};

    for (unsigned seed = 1; seed <= seed_count(); seed++) {
        const random_case result = run_random_case(BUG(_i), seed);
        count(&tally, &result, judge_faulty(&result));
    }
    assert_tally(&tally, bug_name((bug_kind)_i), 95);
}
END_TEST

/* Two faults are independent if neither hides the other or changes what it means. A dead line hides
 * the rest of the bus, and another part has other rules. */
static bool are_independent(bug_set pair)
{
    const bug_set never_paired = BUG(BUG_DEAD_LINE) | BUG(BUG_WRONG_PART);
    const bug_set select_timing =
        BUG(BUG_SELECT_PER_BYTE) | BUG(BUG_SELECT_EARLY) | BUG(BUG_CODE_INSIDE_SELECT);

    return count_bits(pair) == 2 && !(pair & never_paired) &&
           count_bits(pair & select_timing) < 2 && count_bits(pair & MISPLACING_BUGS) < 2;
}

static bug_set choose_pair(uint64_t *random)
{
    bug_set pair;

    do {
        pair = BUG(random_next(random) % BUGS_WITH_CAUSE);
        pair |= BUG(random_next(random) % BUGS_WITH_CAUSE);
    } while (!are_independent(pair) || !bugs_fit_a_chip(pair));
    return pair;
}

TEST(two_faults_are_both_named)
{
    tally tally = {0};
    uint64_t random = 1;

    for (unsigned seed = 1; seed <= 3 * seed_count(); seed++) {
        const random_case result = run_random_case(choose_pair(&random), seed);
        count(&tally, &result, judge_faulty(&result));
    }
    assert_tally(&tally, "pairs", 80);
}
END_TEST
