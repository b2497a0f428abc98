#include "cli/command.h"
#include "cli/model_flags.h"
#include "sweep/player.h"
#include "sweep/report.h"
#include "sweep/resume.h"

static const Option OPTIONS[] = {
    {"fault-rate", "LIST", "the rate of every process and link fault; with none, of a drop fault"},
    {"vary", "SWITCHES", "play both without and with rigid, obstruction, terminate or judge"},
    {"seeds", "N", "runs for each setting"},
    {"seed", "N", "the first of those seeds (default 1)"},
    {"out", "CSV", "a row for each run; a file that this sweep left unfinished is resumed"},
    {"overwrite", NULL, "start again, whatever that file holds"},
    {"jobs", "N", "threads (default: one for each core)"},
    {"shard", "I/N", "play every Nth run, from run I; I counts from 0"},
    {"exec", "CMD", "a program that answers, run through the shell once for each job"},
    {"controller", "NAME=CMD", "a program for the robots that name this controller; may be repeated"},
    {"engine", "KIND", "inline or processes (default: inline wherever that can play the run)"},
    {"json", NULL, "print the summary as one JSON object, and nothing else"},
    {0}};

typedef struct {
    Plan plan;
    Tally tally;
    int64_t played;
} Runs;

static ExitCode resume(void *context, Sheet *sheet, Error *error) {
    Runs *runs = context;
    ExitCode code = resume_runs(&runs->plan, sheet, &runs->tally, error);
    runs->tally.lacks_rounds = runs->plan.has_short_rows;
    return code;
}

static void count(void *context, const Chunk *chunk) {
    Runs *runs = context;
    tally_add(&runs->tally, &chunk->tally);
    runs->played += chunk->units;
}

static int run(const Arguments *arguments, Error *error) {
    Runs runs = {0};
    int exit_code = EXIT_BAD_INPUT;
    if (plan_make(&runs.plan, arguments, error)) {
        exit_code = sweep_fill(&(Sweep){arguments, player_work(&runs.plan), &runs, resume, count}, error);
    }
    if (exit_code == EXIT_OK) {
        report_sweep(arguments, runs.plan.id, &runs.tally, runs.played);
    }
    tally_free(&runs.tally);
    plan_free(&runs.plan);
    return exit_code;
}

const Command command_sweep = {
    .name = "sweep",
    .rank = 50,
    .summary = "play many seeds over ranges of settings, with a CSV row for each run",
    .usage = "[SCENARIO] [flags] --seeds N --out CSV",
    .description =
        "Every flag that gives the model a name or a number takes a list, a,b,c, in which a number may be a\n"
        "range, LO:HI:STEP. --vary does the same for switches. Every combination is played.\n"
        "Exit codes: 0 every row is written, whatever its verdict; 2 bad input; 4 failure at run time.",
    .examples = "  askew sweep --algorithm ad --phi 0:40:5 --seeds 10000 --out ad.csv\n"
                "  askew sweep --algorithm ss,sd --timing ssync,async --delta 0.01,1 --seeds 500 --out grid.csv\n"
                "  askew sweep --exec 'python3 examples/controllers/ad.py' --phi 20 --seeds 1000 --out mine.csv\n"
                "  askew sweep --phi 0:29:1 --seeds 1e6 --shard 3/16 --out shard-3.csv\n",
    .options = (const Option *const[]){MODEL_OPTIONS, EXECUTION_OPTIONS, OPTIONS, NULL},
    .most_operands = 1,
    .run = run};
