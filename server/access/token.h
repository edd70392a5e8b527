/* Bearer tokens, and the signatures that they put on URLs. Comparisons take constant time. */
#pragma once

#include "server/http/target.h"

enum {
    TOKEN_DIGEST_SIZE = 32,
    SIGNATURE_SIZE = 2 * TOKEN_DIGEST_SIZE + 1
};

/* Only a digest of the secret is kept. A zeroed Token is unset, and matches nothing. */
typedef struct Token {
    bool set;
    uint8_t digest[TOKEN_DIGEST_SIZE];
} Token;

/* From the value of a flag such as "--token", or from its file. Both may be NULL, which leaves it unset. */
bool token_load(Token *token, const char *flag, const char *text, const char *path, Error *error);

bool token_matches(const Token *token, const char *text);

/* An HMAC-SHA-256, in hex, of the path and of every parameter in order. It covers their decoded text, and so
 * survives a browser's own choice of what to percent-encode. */
void token_sign(const Token *token, const Target *target, char signature[SIGNATURE_SIZE]);
bool token_verify(const Token *token, const Target *target, const char *signature);
