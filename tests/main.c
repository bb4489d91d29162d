/* Runs every test. CK_RUN_SUITE=bu9795 picks the file test_bu9795.c. */
#include "tests/support.h"

static struct {
    const char *file, *needs;
    const TTest *test;
    int count;
} tests[1024];
static size_t test_count;

void add_test(const char *file, const TTest *test, int count, const char *needs)
{
    tests[test_count].file = file;
    tests[test_count].needs = needs;
    tests[test_count].test = test;
    tests[test_count++].count = count;
}

int main(void)
{

    char folder[] = "/tmp/segsim-tests-XXXXXX";
    SRunner *const runner = srunner_create(NULL);
    TCase *cases = NULL;

    int skipped = 0;

    if (!mkdtemp(folder) || setenv("SEGSIM_SCRATCH", folder, 1) != 0) {
        perror(folder);
        return 2;
    }
    for (size_t i = 0; i < test_count; i++) {
        if (i == 0 || strcmp(tests[i].file, tests[i - 1].file) != 0) {
            static char names[COUNT_OF(tests)][48];
            sscanf(tests[i].file, "tests/test_%47[^.]", names[i]);
            Suite *const suite = suite_create(names[i]);
            cases = tcase_create(names[i]);
            tcase_set_timeout(cases, 600); /* only to end a hang */
            suite_add_tcase(suite, cases);
            srunner_add_suite(runner, suite);
        }
        const char *const needs = tests[i].needs;
        if (needs && access(strchr(needs, '/') ? needs : built(needs), F_OK) != 0) {
            printf("skipped, for want of %s: %s\n", needs, tests[i].test->name);
            skipped += tests[i].count;
        } else {
            tcase_add_loop_test(cases, tests[i].test, 0, tests[i].count);
        }
    }
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    const int run = srunner_ntests_run(runner);
    srunner_free(runner);
    printf("%d passed, %d failed, %d skipped\n", run - failed, failed, skipped);
    if (failed > 0) {
        printf("The tests' files are in %s\n", folder);
    }
    return failed > 0 || run == 0 || system(format("rm -rf '%s'", folder)) != 0;
}
