#include "server/access/token.h"

#include <ctype.h>
#include <nettle/base16.h>
#include <nettle/hmac.h>
#include <nettle/memops.h>
#include <string.h>

#include "scene/base/file.h"

static Token token_of(const char *text, size_t size) {
    Token token = {.set = true};
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, size, (const uint8_t *)text);
    sha256_digest(&hash, sizeof token.digest, token.digest);
    return token;
}

/* Editors add byte-order marks and line breaks, which are no part of the token. */
static bool parse(Token *token, const char *source, const char *text, size_t size, Error *error) {
    const char *end = text + size;
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        text += 3;
    while (text < end && isspace((unsigned char)*text))
        text++;
    while (end > text && isspace((unsigned char)end[-1]))
        end--;
    if (text == end)
        return error_set(error, ERROR_INVALID_VALUE, "%s is empty. `openssl rand -hex 32` makes a good token",
                         source);
    for (const char *next = text; next < end; next++)
        if (iscntrl((unsigned char)*next))
            return error_set(error, ERROR_INVALID_VALUE,
                             "%s holds a line break or another control character. A token is one line of "
                             "UTF-8 text",
                             source);
    *token = token_of(text, (size_t)(end - text));
    return true;
}

bool token_load(Token *token, const char *flag, const char *text, const char *path, Error *error) {
    *token = (Token){0};
    if (text && path)
        return error_set(error, ERROR_INVALID_VALUE, "give either %s or %s-file, not both", flag, flag);
    if (!path)
        return !text || parse(token, flag, text, strlen(text), error);
    Buffer contents = {0};
    bool ok = file_read(path, &contents, error) && parse(token, path, contents.bytes, contents.size, error);
    buffer_free(&contents);
    return ok;
}

bool token_matches(const Token *token, const char *text) {
    Token given = token_of(text, strlen(text));
    return memeql_sec(given.digest, token->digest, sizeof given.digest) && token->set;
}

static void sign_text(struct hmac_sha256_ctx *hmac, const char *kind, const char *text) {
    hmac_sha256_update(hmac, 1, (const uint8_t *)kind);
    hmac_sha256_update(hmac, strlen(text) + 1, (const uint8_t *)text);
}

void token_sign(const Token *token, const Target *target, char signature[SIGNATURE_SIZE]) {
    struct hmac_sha256_ctx hmac;
    hmac_sha256_set_key(&hmac, sizeof token->digest, token->digest);
    for (size_t i = 0; i < target->segment_count; i++)
        sign_text(&hmac, "/", target->segments[i]);
    for (size_t i = 0; i < target->parameter_count; i++) {
        const Parameter *parameter = &target->parameters[i];
        sign_text(&hmac, "&", parameter->name);
        sign_text(&hmac, "=", parameter->value ? parameter->value : "");
    }
    uint8_t digest[TOKEN_DIGEST_SIZE];
    hmac_sha256_digest(&hmac, sizeof digest, digest);
    base16_encode_update(signature, sizeof digest, digest);
    signature[SIGNATURE_SIZE - 1] = '\0';
}

bool token_verify(const Token *token, const Target *target, const char *signature) {
    char expected[SIGNATURE_SIZE];
    token_sign(token, target, expected);
    return strlen(signature) == SIGNATURE_SIZE - 1 && memeql_sec(expected, signature, SIGNATURE_SIZE) &&
           token->set;
}
