/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Running the user's commands. */
#define _POSIX_C_SOURCE 200809L
#include "shell.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { STATUS_NOT_RUN = 127, STATUS_OF_SIGNALS = 128, POLL_MILLISECONDS = 50, CHUNK_BYTES = 65536 };
enum { OUTPUT, ERRORS, STREAMS };

/* A handler can reach nothing else. */
static volatile sig_atomic_t caught;

static void note_interrupt(int signal_number)
{
    caught = caught ? caught : signal_number;
}

static void wake_up(int signal_number)
{
    (void)signal_number;
}

void shell_catch_interrupts(void)
{
    static const int requests[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
        sigaction(requests[i],
                  &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = SA_RESTART}, NULL);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = wake_up, .sa_flags = SA_RESTART}, NULL);
}

int shell_interrupt(void)
{
    return caught;
}

double shell_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static _Noreturn void become(const char *command, int pipes[STREAMS][2])
{
    setpgid(0, 0);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(pipes[OUTPUT][1], STDOUT_FILENO);
    dup2(pipes[ERRORS][1], STDERR_FILENO);
    execl("/bin/sh", "sh", "-c", "--", command, (char *)NULL);
    _exit(STATUS_NOT_RUN);
}

static void keep_tail(char *tail, const char *bytes, size_t count)
{
    size_t added = count < KEPT_OUTPUT_BYTES ? count : KEPT_OUTPUT_BYTES, length = strlen(tail);
    size_t kept = length + added <= KEPT_OUTPUT_BYTES ? length : KEPT_OUTPUT_BYTES - added;
    memmove(tail, tail + length - kept, kept);
    memcpy(tail + kept, bytes + count - added, added);
    tail[kept + added] = '\0';
}

/* Returns whether there was anything.  The digest is Fowler, Noll and Vo's. */
static bool read_streams(struct pollfd streams[STREAMS], int milliseconds, struct outcome *outcome)
{
    bool any = false;
    if (poll(streams, STREAMS, milliseconds) <= 0)
        return false;
    for (int stream = 0; stream < STREAMS; stream++) {
        char chunk[CHUNK_BYTES];
        if (!streams[stream].revents)
            continue;
        ssize_t count = read(streams[stream].fd, chunk, sizeof chunk);
        for (ssize_t i = 0; stream == OUTPUT && i < count; i++)
            outcome->digest = (outcome->digest ^ (unsigned char)chunk[i]) * UINT64_C(0x100000001b3);
        if (count > 0)
            keep_tail(outcome->tail, chunk, (size_t)count);
        else
            streams[stream].fd = -1;
        any |= count > 0;
    }
    return any;
}

/* The child is not reaped, so that its number still names its group. */
static bool has_ended(pid_t child)
{
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)child, &information, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           information.si_pid != 0;
}

static void watch(pid_t child, struct pollfd streams[STREAMS], double deadline,
                  struct outcome *outcome)
{
    while (outcome->ending == ENDED_BY_ITSELF && !has_ended(child)) {
        bool is_open = streams[OUTPUT].fd >= 0 || streams[ERRORS].fd >= 0;
        read_streams(streams, is_open ? POLL_MILLISECONDS : 1, outcome);
        if (caught || shell_clock() > deadline)
            outcome->ending = caught ? ENDED_BY_INTERRUPT : ENDED_BY_TIMEOUT;
    }
}

/* First gently, so that make can remove a target that is half written. */
static void stop_group(pid_t child)
{
    const double patience = 1;
    kill(-child, SIGTERM);
    for (double deadline = shell_clock() + patience; !has_ended(child) && shell_clock() < deadline;)
        poll(NULL, 0, 1);
    kill(-child, SIGKILL);
}

static void require(bool has_worked)
{
    if (!has_worked) {
        perror("weft-tune: cannot start a command");
        exit(EXIT_FAILURE);
    }
}

struct outcome shell_run(const char *command, double seconds_allowed)
{
    struct outcome outcome = {.digest = UINT64_C(0xcbf29ce484222325)};
    if (caught || seconds_allowed <= 0)
        return (struct outcome){.ending = caught ? ENDED_BY_INTERRUPT : ENDED_BY_TIMEOUT};
    int pipes[STREAMS][2], status = 0;
    for (int stream = 0; stream < STREAMS; stream++)
        require(pipe(pipes[stream]) == 0 && fcntl(pipes[stream][0], F_SETFD, FD_CLOEXEC) == 0 &&
                fcntl(pipes[stream][1], F_SETFD, FD_CLOEXEC) == 0);
    double began = shell_clock();
    pid_t child = fork();
    require(child >= 0);
    if (child == 0)
        become(command, pipes);
    setpgid(child, child);
    struct pollfd streams[STREAMS];
    for (int stream = 0; stream < STREAMS; stream++) {
        close(pipes[stream][1]);
        streams[stream] = (struct pollfd){.fd = pipes[stream][0], .events = POLLIN};
    }

    watch(child, streams, began + seconds_allowed, &outcome);
    outcome.seconds = shell_clock() - began;
    stop_group(child);
    while (read_streams(streams, 0, &outcome) && shell_clock() < began + seconds_allowed)
        ;
    waitpid(child, &status, 0);
    for (int stream = 0; stream < STREAMS; stream++)
        close(pipes[stream][0]);
    outcome.status =
        WIFSIGNALED(status) ? STATUS_OF_SIGNALS + WTERMSIG(status) : WEXITSTATUS(status);
    return outcome;
}
