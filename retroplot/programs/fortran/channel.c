/* The program's end of the channel to the devices; channel.py is the other.

   Calls are written as doubles into a file that both ends have mapped, so whatever way the program
   dies, the calls that it made are there. A socket only says whose turn it is. stubs.py puts the
   sizes before this text, and the stubs after it. */

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum type { INTEGER1, INTEGER2, INTEGER4, INTEGER8, REAL4, REAL8, REAL10, REAL16 };
enum { LAST_RASTER = 32767, LONGEST_FORMAT = 200 };

/* words[0] counts the words of the finished calls, itself included. */
static volatile double *words;
static long next = 1;
static int turns;

__attribute__((constructor)) static void open_channel(void) {
    struct rlimit no_core = {0, 0}, file_size = {FILE_BYTES, FILE_BYTES};
    int file = open(getenv("RETROPLOT_CALLS"), O_RDWR);
    words = mmap(0, WORDS * sizeof *words, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (words == MAP_FAILED) _exit(125);
    close(file);
    turns = atoi(getenv("RETROPLOT_TURNS"));
    fcntl(turns, F_SETFD, FD_CLOEXEC);
    setrlimit(RLIMIT_CORE, &no_core);
    setrlimit(RLIMIT_FSIZE, &file_size);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

static double load(enum type type, const void *array, long i) {
    switch (type) {
    case INTEGER1: return ((const int8_t *)array)[i];
    case INTEGER2: return ((const int16_t *)array)[i];
    case INTEGER4: return ((const int32_t *)array)[i];
    case INTEGER8: return ((const int64_t *)array)[i];
    case REAL4: return ((const float *)array)[i];
    case REAL8: return ((const double *)array)[i];
    case REAL10: return ((const long double *)array)[i];
    default: return ((const _Float128 *)array)[i];
    }
}

static void store(enum type type, void *array, long i, double value) {
    switch (type) {
    case INTEGER1: ((int8_t *)array)[i] = value; break;
    case INTEGER2: ((int16_t *)array)[i] = value; break;
    case INTEGER4: ((int32_t *)array)[i] = value; break;
    case INTEGER8: ((int64_t *)array)[i] = value; break;
    case REAL4: ((float *)array)[i] = value; break;
    case REAL8: ((double *)array)[i] = value; break;
    case REAL10: ((long double *)array)[i] = value; break;
    default: ((_Float128 *)array)[i] = value;
    }
}

static void put(double value) { words[next++] = value; }

static long bounded(double count, long room) { return count > room ? room : count > 0 ? count : 0; }

/* A count, and then the values. Returns where the count is. */
static long put_list(enum type type, const void *array, long count) {
    long at = next;
    put(count);
    for (long i = 0; i < count; i++) put(load(type, array, i));
    return at;
}

/* The film's coordinates are untyped words: small integers are raster positions, and the rest are
   reals. A flag for which comes first. */
static void put_coordinates(enum type integer, enum type real, long least, const void *array,
                            long count) {
    int has_raster = 0, has_real = 0;
    for (long i = 0; i < count; i++) {
        double word = load(integer, array, i);
        if (word < least || word > LAST_RASTER) has_real |= word != 0;
        else has_raster |= word != 0;
    }
    put(has_raster && !has_real);
    put_list(has_raster && !has_real ? integer : real, array, count);
}

/* A FORMAT has no count, and runs to its closing parenthesis. */
static long format_length(const char *text, long room) {
    long length = 0, depth = 0;
    while (length < room && length < LONGEST_FORMAT) {
        char next_character = text[length++];
        depth += (next_character == '(') - (next_character == ')');
        if (depth <= 0 && next_character != ' ') break;
    }
    return length;
}

/* Let the other end take the calls, and wait until it has. */
static void hand_over(char request) {
    ssize_t done = write(turns, &request, 1);
    do done = read(turns, &request, 1);
    while (done < 0 && errno == EINTR);
    if (done != 1) _exit(125);
    next = 1;
}

static void send_call(void) {
    words[0] = next;
    if (next >= BATCH_WORDS) hand_over('C');
}

static void ask(void) {
    words[0] = next;
    hand_over('A');
}

/* Take back a list that the routine may have changed. */
static void take_list(enum type type, void *array, long at) {
    for (long i = 0; i < words[at]; i++) {
        double value = words[at + 1 + i];
        if (value == value && value != load(type, array, i)) store(type, array, i, value);
    }
}

/* Calling this clears the register in which a REAL function leaves its result. */
static double real_zero(void) { return 0; }
