#include <stdio.h>
#include <string.h>
#include <time.h>

#include "server/cli/commands.h"
#include "server/settings.h"

typedef struct SignSettings {
    AccessDesc access;
    const char *lifetime;
} SignSettings;

static const Option lifetime_options[] = {
    {"expires", OPTION_TEXT, offsetof(SignSettings, lifetime), "TIME",
     .help = "how long the URL works: seconds, or a number with s, m, h or d (default 1h)"},
    {0},
};

static bool parse_lifetime(const char *text, long long *seconds, Error *error) {
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    char *rest = NULL;
    double number = strtod(text, &rest);
    const char *unit = *rest ? strchr(units, *rest++) : units;
    double total = unit && !*rest ? number * unit_seconds[unit - units] : 0;
    if (!(total >= 1 && total <= 1e9))
        return error_set(error, ERROR_INVALID_VALUE,
                         "--expires takes a time from now, such as 90s, 15m, 12h or 7d, not \"%s\"", text);
    *seconds = (long long)total;
    return true;
}

static bool load_key(const AccessDesc *desc, Token *key, Error *error) {
    Access access;
    if (!access_init(&access, desc, true, error))
        return false;
    *key = access.read_token.set ? access.read_token : access.write_token;
    return key->set ||
           error_set(error, ERROR_INVALID_VALUE,
                     "signing takes one of the service's tokens: give --token, --read-token, or the "
                     "file of either");
}

/* Encodes what a browser or curl would not send as it is, and drops any fragment. */
static void write_url(Buffer *url, const char *text) {
    for (; *text && *text != '#'; text++) {
        unsigned char byte = (unsigned char)*text;
        bool in_ipv6_host = url->size && !strchr(url->bytes, '?') && strchr("[]", byte);
        if (!in_ipv6_host && (byte <= ' ' || byte > '~' || strchr("\"'<>\\^`{|}[]", byte)))
            buffer_printf(url, "%%%02X", byte);
        else
            buffer_append(url, text, 1);
    }
}

/* Leaves out the host and any path prefix of a proxy, which the daemon never sees. */
static bool sign_url(Buffer *url, const Token *key, Error *error) {
    Arena arena = {0};
    Target target;
    bool ok = target_parse(url->bytes, &arena, &target, error);
    for (; ok && target.segment_count && strcmp(*target.segments, "v1") != 0; target.segment_count--)
        target.segments++;
    if (ok && !target.segment_count)
        ok = error_set(
            error, ERROR_INVALID_VALUE,
            "the URL has no /v1/ in its path. Give one such as /v1/scenes/demo/render?highlight=12");
    if (ok && target_take(&target, "signature"))
        ok = error_set(error, ERROR_INVALID_VALUE,
                       "the URL is signed already; remove `expires` and `signature`");
    if (ok) {
        char signature[SIGNATURE_SIZE];
        token_sign(key, &target, signature);
        buffer_printf(url, "&signature=%s", signature);
    }
    arena_free(&arena);
    return ok;
}

static bool print_signed(const char *text, const Token *key, long long seconds, Error *error) {
    Buffer url = {0};
    write_url(&url, text);
    buffer_printf(&url, "%cexpires=%lld", url.size && strchr(url.bytes, '?') ? '&' : '?',
                  time(NULL) + seconds);
    bool ok = sign_url(&url, key, error);
    if (ok)
        puts(url.bytes);
    buffer_free(&url);
    return ok;
}

ExitStatus command_sign(int argc, char **argv) {
    SignSettings settings = {.lifetime = "1h"};
    const Usage usage = {
        .synopsis = "sign URL... [OPTIONS]",
        .description = "Prints each URL with an expiry and a signature. Anyone can then GET exactly that URL "
                       "until it expires, so an <img> works without giving a token away. Either of the "
                       "service's tokens can sign.",
        .examples = "partshot sign --token-file token.txt --expires 15m \\\n"
                    "    'https://cad.example.com/v1/scenes/plant/render?highlight=12'\n",
        .groups = {{"Options", lifetime_options, &settings, false},
                   {"Tokens", token_options, &settings.access, true}},
        .min_operands = 1,
        .max_operands = -1,
    };
    Arguments arguments = options_parse(&usage, argc, argv);
    Error error = {0};
    Token key;
    long long seconds = 0;
    bool ok = parse_lifetime(settings.lifetime, &seconds, &error) && load_key(&settings.access, &key, &error);
    for (size_t i = 0; ok && i < arguments.operands.count; i++)
        ok = print_signed(arguments.operands.items[i], &key, seconds, &error);
    arguments_free(&arguments);
    return ok ? EXIT_DONE : command_fail(&error);
}
