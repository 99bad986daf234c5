/* The FST library trusts its input: a damaged file can crash it or make it loop. So it runs in a child
 * process with limits, which writes what it finds down a pipe as VCD: once the names, then the changes that
 * we want. */
#include "tb/support/memory.h"
#include "tb/trace/vcd.h"

#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A sound file takes under a tenth of this. */
enum { LEAST_CPU_SECONDS = 3, BYTES_A_CPU_SECOND = 20000, CHILD_FAILED = 3 };

#define MOST_CHILD_BYTES (UINT64_C(4) << 30)

typedef struct conversion {
    void *fst;
    FILE *out;
    uint64_t tick;
    uint32_t switches_done; /* of the dump, off and on */
} conversion;

static void write_declaration(FILE *out, const struct fstHier *item) {
    if (item->htyp == FST_HT_SCOPE) {
        fprintf(out, "$scope module %s $end\n", item->u.scope.name);
    } else if (item->htyp == FST_HT_UPSCOPE) {
        fputs("$upscope $end\n", out);
    } else if (item->htyp == FST_HT_ATTRBEGIN && item->u.attr.typ == FST_AT_MISC &&
               item->u.attr.subtype == FST_MT_COMMENT) {
        fprintf(out, "$comment %s $end\n", item->u.attr.name);
    } else if (item->htyp == FST_HT_VAR && *item->u.var.name) {
        unsigned type = item->u.var.typ;
        if (type != FST_VT_VCD_EVENT && type != FST_VT_VCD_REAL && type != FST_VT_VCD_REAL_PARAMETER &&
            type != FST_VT_VCD_REALTIME && type != FST_VT_SV_SHORTREAL && type != FST_VT_GEN_STRING)
            fprintf(out, "$var wire %" PRIu32 " %" PRIu32 " %s $end\n", item->u.var.length,
                    item->u.var.handle, item->u.var.name);
    }
}

static bool write_header(conversion *c) {
    int power = fstReaderGetTimescale(c->fst) + 15;
    if (power < 0 || power > 17)
        return false;
    fprintf(c->out, "$version %s $end\n$timescale 1%.*s fs $end\n", fstReaderGetVersionString(c->fst), power,
            "00000000000000000");
    for (const struct fstHier *item; (item = fstReaderIterateHier(c->fst));)
        write_declaration(c->out, item);
    fputs("$enddefinitions $end\n", c->out);
    return true;
}

static void write_change(void *context, uint64_t tick, fstHandle handle, const unsigned char *value) {
    conversion *c = context;
    for (; c->switches_done < fstReaderGetNumberDumpActivityChanges(c->fst) &&
           fstReaderGetDumpActivityChangeTime(c->fst, c->switches_done) <= tick;
         c->switches_done++)
        fputs(fstReaderGetDumpActivityChangeValue(c->fst, c->switches_done) ? "$dumpon\n" : "$dumpoff\n",
              c->out);
    if (tick != c->tick)
        fprintf(c->out, "#%" PRIu64 "\n", c->tick = tick);
    fprintf(c->out, "b%s %" PRIu32 "\n", value, handle);
}

static bool write_changes(conversion *c, const lcdv_vcd_header *header, const lcdv_sampler *sampler) {
    fstReaderClrFacProcessMaskAll(c->fst);
    for (size_t i = 0; i < sampler->watch_count; i++)
        fstReaderSetFacProcessMask(
            c->fst, (fstHandle)strtoul(header->codes.items[sampler->watches[i].signal], NULL, 10));
    c->tick = UINT64_MAX;
    if (!fstReaderIterBlocks(c->fst, write_change, c, NULL))
        return false;
    if (fstReaderGetEndTime(c->fst) > c->tick)
        fprintf(c->out, "#%" PRIu64 "\n", fstReaderGetEndTime(c->fst));
    return true;
}

static void limit(unsigned resource, uint64_t most) {
    setrlimit(resource, &(struct rlimit){most, most});
}

static void confine(int fd) {
    struct stat status = {0};
    fstat(fd, &status);
    limit(RLIMIT_CPU, LEAST_CPU_SECONDS + (uint64_t)status.st_size / BYTES_A_CPU_SECOND);
    limit(RLIMIT_CORE, 0);
    limit(RLIMIT_FSIZE, MOST_CHILD_BYTES);
#ifndef __SANITIZE_ADDRESS__
    limit(RLIMIT_AS, MOST_CHILD_BYTES);
#endif
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
}

/* Opened by this name, the library cannot put its scratch files beside the user's. */
static _Noreturn void convert(int fd, int pipe_end, const lcdv_vcd_header *header,
                              const lcdv_sampler *sampler) {
    confine(fd);
    conversion c = {.fst = fstReaderOpen(lcdv_phrase("/dev/fd/%d", fd).text), .out = fdopen(pipe_end, "w")};
    bool done = c.fst && c.out && (sampler ? write_changes(&c, header, sampler) : write_header(&c)) &&
                !fstReaderGetFseekFailed(c.fst) && fflush(c.out) == 0;
    _exit(done ? 0 : CHILD_FAILED);
}

/* Reads the header if there is no sampler, and the changes if there is. */
static bool parse(lcdv_trace *trace, lcdv_input *input, lcdv_sampler *sampler, lcdv_error *error) {
    lcdv_tokens tokens;
    lcdv_tokens_open(&tokens, input);
    bool parsed = sampler ? lcdv_vcd_read_changes(trace, &tokens, trace->reader, sampler, error)
                          : lcdv_vcd_read_header(trace, &tokens, trace->reader, error);
    lcdv_tokens_close(&tokens);
    trace->line = 0;
    return parsed;
}

static bool read_through_child(lcdv_trace *trace, lcdv_sampler *sampler, lcdv_error *error) {
    int ends[2], status = 0;
    if (pipe(ends) != 0)
        return lcdv_fail(error, "cannot make a pipe: %s", strerror(errno));
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        convert(trace->input.fd, ends[1], trace->reader, sampler);
    }
    close(ends[1]);
    lcdv_input input;
    bool parsed = lcdv_input_open(&input, ends[0], error) && parse(trace, &input, sampler, error);
    bool heard_out = input.at_end;
    if (child > 0 && !heard_out)
        kill(child, SIGKILL);
    lcdv_input_close(&input);
    if (child < 0 || waitpid(child, &status, 0) < 0)
        return lcdv_fail(error, "cannot start the FST reader: %s", strerror(errno));
    if (heard_out && status != 0)
        return lcdv_fail(error,
                         "this FST file is damaged or was cut short. Its names come last, so a part of one "
                         "cannot be read: let the simulation finish, or write VCD");
    return parsed;
}

static bool open_fst(lcdv_trace *trace, lcdv_error *error) {
    trace->reader = lcdv_allocate(1, sizeof(lcdv_vcd_header));
    return lcdv_input_as_file(&trace->input, false, error) && read_through_child(trace, NULL, error);
}

static void close_fst(lcdv_trace *trace) {
    lcdv_vcd_header *header = trace->reader;
    lcdv_list_free(&header->codes);
    free(header);
}

const lcdv_format LCDV_FORMAT_FST = {"FST", open_fst, read_through_child, close_fst};
