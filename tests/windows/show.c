/* Asks for the live window of a headless segsim, and prints the answer that comes through the pipe.
 */
#include <segsim.h>

int main(void)
{
    segsim *const chip = segsim_open("bu9795afv", NULL, NULL);
    const bool shown = segsim_show(chip);

    puts(segsim_last_error(chip));
    segsim_close(chip);
    return shown ? 1 : 0;
}
