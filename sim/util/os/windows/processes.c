/* os.h on Windows: real time, and other processes. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

#include "sim/util/os/windows/win32.h"

enum { NS_PER_SECOND = 1000000000, NS_PER_MS = 1000000, PIPE_BYTES = 1 << 16, STREAM_COUNT = 3 };

int64_t os_clock_ns(void)
{
    LARGE_INTEGER now;
    LARGE_INTEGER hertz;

    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&hertz);
    return now.QuadPart / hertz.QuadPart * NS_PER_SECOND +
           now.QuadPart % hertz.QuadPart * NS_PER_SECOND / hertz.QuadPart;
}

void os_sleep_ns(int64_t duration_ns)
{
    Sleep((DWORD)((duration_ns + NS_PER_MS - 1) / NS_PER_MS));
}

os_process os_own_process(void)
{
    return GetCurrentProcessId();
}

/* Within quotes, backslashes are doubled where a quote follows them. Returns the end. */
static char *put_quoted(char *out, const char *word)
{
    *out++ = '"';
    for (; *word; word++) {
        const char after_backslashes = word[strspn(word, "\\")];
        if (after_backslashes == '"' || after_backslashes == '\0') {
            *out++ = '\\';
        }
        *out++ = *word;
    }
    *out++ = '"';
    return out;
}

/* The caller frees it. */
static wchar_t *command_line(const char *const words[])
{
    size_t size = 1;

    for (size_t i = 0; words[i]; i++) {
        size += 2 * strlen(words[i]) + strlen("\"\" ");
    }
    char *const line = calloc(size, 1);
    char *end = line;
    for (size_t i = 0; line && words[i]; i++) {
        end = put_quoted(end, words[i]);
        *end++ = words[i + 1] ? ' ' : '\0';
    }
    wchar_t *const wide = line ? win32_wide(line) : NULL;
    free(line);
    return wide;
}

static HANDLE inheritable_copy(int descriptor)
{
    HANDLE nowhere = win32_open("NUL", GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING, 0);
    HANDLE copy = NULL;

    DuplicateHandle(GetCurrentProcess(),
                    descriptor == OS_DISCARD ? nowhere : win32_handle(descriptor),
                    GetCurrentProcess(), &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    CloseHandle(nowhere);
    return copy;
}

/* The process inherits these handles alone, and none that another thread has prepared. */
static HANDLE create_process(wchar_t *line, HANDLE streams[STREAM_COUNT])
{
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = streams[0],
                                            .hStdOutput = streams[1],
                                            .hStdError = streams[2]}};
    PROCESS_INFORMATION process = {0};
    SIZE_T size = 0;

    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    start.lpAttributeList = malloc(size);
    if (!start.lpAttributeList) {
        return NULL;
    }
    InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
    UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams,
                              STREAM_COUNT * sizeof(HANDLE), NULL, NULL);
    if (CreateProcessW(NULL, line, NULL, NULL, TRUE, EXTENDED_STARTUPINFO_PRESENT, NULL, NULL,
                       &start.StartupInfo, &process)) {
        CloseHandle(process.hThread);
    } else {
        win32_fail();
    }
    DeleteProcThreadAttributeList(start.lpAttributeList);
    free(start.lpAttributeList);
    return process.hProcess;
}

static HANDLE handle_of(os_process process)
{
    return (HANDLE)(intptr_t)process;
}

os_process os_start_program(const char *const words[], int input, int output, int errors)
{
    HANDLE streams[STREAM_COUNT] = {inheritable_copy(input), inheritable_copy(output),
                                    inheritable_copy(errors)};
    wchar_t *const line = command_line(words);
    HANDLE process = line ? create_process(line, streams) : NULL;

    for (size_t i = 0; i < STREAM_COUNT; i++) {
        CloseHandle(streams[i]);
    }
    free(line);
    return process ? (intptr_t)process : -1;
}

/* Windows ends the processes of this job when its handle is closed, however that comes about. */
static HANDLE create_job(void)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    HANDLE job = CreateJobObjectW(NULL, NULL);

    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return job;
}

int os_run_program(const char *const words[], int output, int errors)
{
    const os_process process = os_start_program(words, OS_DISCARD, output, errors);

    if (process < 0) {
        return OS_NOT_FOUND;
    }
    HANDLE job = create_job();
    AssignProcessToJobObject(job, handle_of(process));
    const int status = os_wait(process);
    CloseHandle(job);
    return status;
}

/* A process that crashes ends with the code of its exception, which is a large number. */
int os_wait(os_process process)
{
    DWORD status = MAXDWORD;

    WaitForSingleObject(handle_of(process), INFINITE);
    GetExitCodeProcess(handle_of(process), &status);
    CloseHandle(handle_of(process));
    return status <= UINT8_MAX ? (int)status : OS_CRASHED;
}

void os_stop(os_process process)
{
    TerminateProcess(handle_of(process), EXIT_FAILURE);
}

bool os_open_pipe(int ends[2])
{
    HANDLE reading;
    HANDLE writing;

    if (!CreatePipe(&reading, &writing, NULL, PIPE_BYTES)) {
        return win32_fail();
    }
    ends[0] = win32_descriptor(reading, _O_RDONLY);
    ends[1] = win32_descriptor(writing, 0);
    return ends[0] >= 0 && ends[1] >= 0;
}

bool os_send(int end, const void *bytes, size_t size)
{
    DWORD sent;
    return WriteFile(win32_handle(end), bytes, (DWORD)size, &sent, NULL) || win32_fail();
}
